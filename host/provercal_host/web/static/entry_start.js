// The Data entry page: it offers only what a method can take, and imports files one by one.

const card = document.getElementById("import"), list = card.querySelector("ul"), picker = document.getElementById("files");
const LARGEST_BYTES = 2_000_000;
const waitingForTrust = new Map();  // each file's item, with the file
let queue = Promise.resolve();

function importLater(file, item, answers = {}) {
  const outcome = item.lastElementChild, body = new FormData();
  outcome.textContent = "Importing…";
  waitingForTrust.delete(item);
  body.append("file", file.slice(0, LARGEST_BYTES + 1), file.name);  // enough for the office to refuse it
  for (const [name, value] of Object.entries(answers)) body.append(name, value);
  const headers = { "X-Form-Token": document.querySelector("meta[name=form-token]").content };
  queue = queue.then(async () => {
    try {
      const response = await fetch(card.dataset.url, { method: "POST", headers, body });
      if (!response.ok) throw new Error(response.statusText);
      outcome.innerHTML = await response.text();  // the office's template has escaped the file's text
      if (outcome.querySelector("[name=trust]")) waitingForTrust.set(item, file);
    } catch {
      outcome.textContent = "The file could not be read, or the office did not answer. Try it again: nothing is archived twice.";
    }
  });
}

function importFiles(files) {
  const items = [...files].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })).map((file) => {
    const item = document.createElement("li");
    item.append(Object.assign(document.createElement("strong"), { textContent: file.name }), document.createElement("div"));
    item.addEventListener("click", ({ target }) => {
      if (!target.matches("button")) return;
      if (target.name === "skip") {
        waitingForTrust.delete(item);
        item.lastElementChild.textContent = "Not imported.";
        return;
      }
      // One answer holds for all the records of that controller.
      const same = [...waitingForTrust].filter(([other]) => other.querySelector("[name=trust]").value === target.value);
      for (const [other, its] of target.name === "trust" ? same : [[item, file]]) importLater(its, other, { [target.name]: target.value });
    });
    importLater(file, item);
    return item;
  });
  list.prepend(...items);
  card.scrollIntoView({ block: "nearest" });
}

document.getElementById("pick").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  importFiles(picker.files);
  picker.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    card.classList.toggle("dropping", type === "dragover");
    if (type === "drop") importFiles(event.dataTransfer.files);
  });
}

for (const form of document.querySelectorAll("[data-confirm]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}

function offerWhatFits() {
  const [method, kind, prover, standards] = ["method", "kind", "prover", "standards"].map((id) => document.getElementById(id));
  const takes = method.selectedOptions[0].dataset;
  kind.disabled = !("batch" in takes);
  if (kind.disabled) kind.value = "single";
  if (prover) prover.closest(".box").hidden = kind.value === "batch";
  if (standards) standards.hidden = standards.disabled = !("standards" in takes);
}
document.getElementById("start").addEventListener("change", offerWhatFits);
offerWhatFits();
