// Keeps the panel beside a job's form up to date while the form is filled in,
// and takes a column of provers that is pasted from a spreadsheet.

import { redraw } from "./schema_forms.js";

let timer;
let newest = 0;

async function updateForecast(form) {
  const asked = ++newest;
  const url = document.getElementById("forecast").dataset.url;
  const answer = await fetch(url, { method: "POST", body: new URLSearchParams(new FormData(form)) });
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  if (asked !== newest) return;
  const shown = answer.ok ? page.body.childNodes : ["The uncertainty cannot be worked out just now."];
  document.getElementById("forecast").replaceChildren(...shown);
}

document.addEventListener("input", ({ target }) => {
  if (!target.form?.querySelector("#forecast")) return;
  clearTimeout(timer);
  timer = setTimeout(updateForecast, 250, target.form);
});
document.addEventListener("redrawn", () => newest++); // the redrawn form has its own forecast
document.addEventListener("paste", (event) => {
  const names = event.clipboardData.getData("text").trim().split(/[\t\r\n]+/);
  const { form, name } = event.target;
  if (names.length < 2 || !name?.startsWith("provers.") || form.elements[":for"].value !== "batch") return;
  event.preventDefault();
  redraw(form, { ":provers": names.join("\n") });
});
