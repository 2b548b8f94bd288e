// Polls the server for the state, draws it, and sends the person's clicks and keys.
import { buildController } from "./controller.js";
import { byId, html, set, write } from "./dom.js";
import { buildGauge, buildGlass } from "./instruments.js";
import { buildRig } from "./rig.js";

const POLL_MS = 80;
let queue = Promise.resolve();
let built = { session: "", updates: [] };
let shownOutcome = "";

// One request at a time, so that keys arrive in order and no older state follows a newer.
function ask(path, options) {
  queue = queue.then(async () => {
    let reply;
    try {
      reply = await (await fetch(path, options)).json();
    } catch {
      reply = { error: "The simulator has stopped. Start provercal-sim panel again." };
    }
    if (reply.error) tell(reply.error);
    else show(reply);
  }).catch(reportError);
  return queue;
}

function act(what, which) {
  const headers = { "Content-Type": "application/json" };
  return ask("do", { method: "POST", headers, body: JSON.stringify({ what, which }) });
}

function tell(notice) {
  write(byId("notice"), notice);
  byId("notice").hidden = !notice;
}

function button(label, what, which) {
  const made = html("button", { "data-does": which }, label);
  made.addEventListener("click", () => act(what, which));
  return made;
}

function buildHeader(first) {
  const options = Object.entries(first.scenarios).map(([value, summary]) =>
    html("option", { value }, `${value}: ${summary}`));
  byId("scenario").replaceChildren(...options);
  byId("scenario").value = first.scenario;
  const speeds = first.speeds.map(([speed, label]) => button(label, "speed", speed));
  byId("speeds").replaceChildren(...speeds);
  write(byId("sync").firstElementChild, `provercal sync ${first.port} --trust ${first.controller}`);
  byId("sync").hidden = !first.port;
  return (state) => {
    for (const each of speeds) set(each, { "aria-pressed": each.dataset.does === state.speed });
    write(byId("worker"), state.operator_works ? "Take over" : "Hand over");
    byId("worker").onclick = () => act("worker", state.operator_works ? "person" : "operator");
    write(byId("clock"), new Date(state.seconds * 1000).toISOString().slice(11, 19));
    document.body.classList.toggle("paused", state.speed === "0");
  };
}

function buildGroups(first) {
  byId("groups").replaceChildren(...first.groups.map(({ title, rows }) =>
    html("fieldset", { "data-title": title }, html("legend", {}, title), ...rows.map((row) =>
      html("div", { class: "row", role: "group", "aria-label": row.label || null },
        html("span", { class: "label" }, row.label),
        html("span", { class: "reading" }),
        html("span", { class: "buttons" }, ...row.controls.map(([id, label]) => button(label, "hand", id))))))));
  const [buttons, readings] = ["button", ".reading"].map((each) => byId("groups").querySelectorAll(each));
  return (state) => {
    const rows = state.groups.flatMap((group) => group.rows);
    rows.forEach((row, n) => write(readings[n], row.reading));
    rows.flatMap((row) => row.controls).forEach(([, , pressed], n) =>
      set(buttons[n], { "aria-pressed": pressed }));
  };
}

function showOutcome(outcome) {
  if (JSON.stringify(outcome) === shownOutcome) return;
  shownOutcome = JSON.stringify(outcome);
  byId("outcome").hidden = !outcome;
  if (!outcome) return;
  write(byId("warning"), outcome.warning);
  byId("outcome").querySelector("table").replaceChildren(...outcome.rows.map(([name, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, name), ...cells.map((cell) => html("td", {}, cell)))));
  scrollTo(0, 0);
}

function show(state) {
  if (state.session !== built.session) {
    byId("instruments").replaceChildren();
    const updates = [
      buildHeader(state),
      buildGroups(state),
      buildRig(byId("rig"), state.rig),
      ...state.rig.glasses.map((glass, n) => buildGlass(byId("instruments"), glass, n)),
      ...(state.rig.gas ? [buildGauge(byId("instruments"))] : []),
    ];
    built = { session: state.session, updates };
  }
  for (const update of [updateController, ...built.updates]) update(state);
  showOutcome(state.outcome);
  tell(state.notice);
}

const updateController = buildController((key) => act("key", key));

byId("choice").addEventListener("submit", (event) => {
  event.preventDefault();
  act("scenario", byId("scenario").value);
});
// After a click, Enter must press the controller's OK, and not that button again.
document.addEventListener("click", (event) => event.detail && event.target.closest("button")?.blur());

for (;;) {
  await ask("state");
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}
