// Asks the server to draw a form again when its shape changes: a row more or less, or another variant.

const CONTROLS = "input:not([type=hidden]), select, textarea";

/** Post the form with `extra`, and put the answer's form in its place. It then fires "redrawn". */
export async function redraw(form, extra = {}) {
  const sent = new FormData(form);
  const body = new URLSearchParams([...sent].filter(([, value]) => typeof value === "string"));
  for (const [name, value] of Object.entries({ ":redraw": "1", ...extra })) body.set(name, value);
  const answer = await fetch(form.getAttribute("action") ?? location.href, { method: "POST", body });
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  const fresh = page.getElementById(form.getAttribute("id"));
  if (!fresh) throw new Error("the office did not draw the form");
  const known = new Set();
  for (const old of form.querySelectorAll(`${CONTROLS}, details`)) {
    const twin = old.id && page.getElementById(old.id);
    known.add(old.id);
    if (!twin) continue;
    if (old.localName === "details") twin.open = old.open;
    else if (old.type === "file") twin.files = old.files;
    else if (old.type !== "checkbox" && old.value !== sent.get(old.name)) twin.value = old.value; // typed meanwhile
  }
  const focused = document.activeElement?.id;
  form.replaceChildren(...fresh.childNodes);
  const added = ":add" in extra && [...form.querySelectorAll(CONTROLS)].find((each) => !known.has(each.id));
  const list = extra[":remove"]?.replace(/\.\d+$/, ":add");
  (added || document.getElementById(list ?? focused))?.focus();
  form.dispatchEvent(new Event("redrawn", { bubbles: true }));
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button[type=button][name^=':']");
  if (button) redraw(button.form, { [button.name]: button.value });
});
document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-redraws]")) redraw(target.form);
});
document.querySelector("[aria-invalid=true]")?.focus();
