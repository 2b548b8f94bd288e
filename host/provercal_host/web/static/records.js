// The pages of records and charts: a certificate's pages, a dropped PDF, and forms that go once.

function note(text) {
  return Object.assign(document.createElement("p"), { textContent: text });
}

function withForm(address, form) {
  const url = new URL(address, location.href);
  url.searchParams.set("form", form);
  return url.href;
}

async function showPages(box) {
  const source = box.dataset.source;
  let shown;
  box.replaceChildren(note("Typesetting the pages…"));
  try {
    const answer = await (await fetch(source)).json();
    shown = answer.pages.map((src, index) =>
      Object.assign(new Image(), { src, alt: `Page ${index + 1} of ${answer.pages.length}` }));
    if (answer.note) shown.push(note(answer.note));
  } catch {
    shown = [note("The pages could not be loaded. Reload this page to try again.")];
  }
  if (source === box.dataset.source) box.replaceChildren(...shown); // or the form has changed since
}

const pages = document.getElementById("pages");
const draft = document.getElementById("draft");
if (pages) showPages(pages);
if (draft) {
  document.getElementById("form").addEventListener("change", ({ target }) => {
    draft.href = withForm(draft.href, target.value);
    pages.dataset.source = withForm(pages.dataset.source, target.value);
    showPages(pages);
  });
}

// The server issues nothing twice either. This only shows that the work is under way.
for (const form of document.querySelectorAll("form[data-once]")) {
  const button = form.querySelector("button");
  const label = button.textContent;
  form.addEventListener("submit", () => Object.assign(button, { disabled: true, textContent: "Working…" }));
  addEventListener("pageshow", () => Object.assign(button, { disabled: false, textContent: label }));
}

const verify = document.getElementById("verify");
if (verify) {
  const input = verify.elements.file;
  const refuse = (text) => { document.getElementById("file-error").textContent = text; };
  verify.addEventListener("submit", (event) => {
    if (input.files[0].size <= input.dataset.largestMb * 1e6) return;
    event.preventDefault();
    refuse(`${input.files[0].name}: is larger than the limit of ${input.dataset.largestMb} MB`);
  });
  input.addEventListener("change", () => input.files.length && verify.requestSubmit());
  addEventListener("dragover", (event) => {
    event.preventDefault();
    verify.classList.add("over");
  });
  addEventListener("dragleave", () => verify.classList.remove("over"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    verify.classList.remove("over");
    if (event.dataTransfer.files.length !== 1) return refuse("Drop one PDF file at a time.");
    input.files = event.dataTransfer.files;
    verify.requestSubmit();
  });
}
