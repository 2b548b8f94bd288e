// Moves about a draft's form by keyboard, adds rows, and pastes blocks of cells.

export const isBox = (element) => element.matches("input, textarea");
export const boxesIn = (element) => [...element.querySelectorAll("input, textarea")];
const stopsIn = (element) => boxesIn(element).filter((box) => box.tabIndex >= 0);

export function enter(element) {
  element?.focus();
  element?.select?.();
}

// Adds an empty row like the last. Returns it, or null if the table is at its limit.
export function addRow(table) {
  const body = table.tBodies[0], count = body.rows.length, { key, rowName, most } = table.dataset;
  if (count >= Number(most)) return null;
  const row = body.appendChild(body.rows[count - 1].cloneNode(true));
  row.cells[0].textContent = count + 1;
  row.querySelectorAll(".error").forEach((each) => each.remove());
  row.querySelector(".row-result")?.replaceChildren();
  for (const box of boxesIn(row)) {
    box.id = box.name = `${key}.${count + 1}${box.name.slice(`${key}.${count}`.length)}`;
    box.ariaLabel = box.ariaLabel.replace(`, ${rowName} ${count},`, `, ${rowName} ${count + 1},`);
    box.value = box.defaultValue = "";
    for (const name of ["aria-invalid", "aria-describedby", "readonly", "tabindex"]) box.removeAttribute(name);
  }
  return row;
}

// The nearest box of `stops` after `element`, or before it if `step` is negative.
function neighbour(stops, element, step) {
  const side = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const onThatSide = stops.filter((box) => element.compareDocumentPosition(box) & side && !element.contains(box));
  return onThatSide.at(step > 0 ? 0 : -1);
}

function afterEnter(form, box) {
  const row = box.closest("tr"), next = (from) => neighbour(stopsIn(form), from, 1);
  if (!row) return next(box);
  const table = row.closest("table"), boxes = boxesIn(row);
  if (box === boxes[0] && !boxes.some((each) => each.value)) {
    const laterRows = [...table.tBodies[0].rows].slice(row.sectionRowIndex + 1);
    if (!laterRows.some((each) => boxesIn(each).some((one) => one.value))) return next(table);
  }
  const isEndOfBatch = table.closest(".measures") && box === boxesIn(table).at(-1);
  return isEndOfBatch && boxes.some((each) => each.value) ? addRow(table)?.querySelector("input") : next(box);
}

function afterArrow(box, key) {
  const row = box.closest("tr"), boxes = boxesIn(row), column = boxes.indexOf(box);
  const { selectionStart: start, selectionEnd: end, value } = box, isWhole = end - start === value.length;
  if (key === "ArrowLeft") return (isWhole || end === 0) && boxes[column - 1];
  if (key === "ArrowRight") return (isWhole || start === value.length) && boxes[column + 1];
  const mayAdd = key === "ArrowDown" && boxes.some((each) => each.value);
  const other = key === "ArrowUp" ? row.previousElementSibling : row.nextElementSibling ?? (mayAdd && addRow(row.closest("table")));
  return other && boxesIn(other)[column];
}

// Splits what a spreadsheet copies into rows of cells. It quotes a cell that has a line break.
function cellsOf(text) {
  const rows = [[]], cell = /"((?:[^"]|"")*)"(?=[\t\n])|[^\t\n]*/y;
  text = text.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n");
  while (cell.lastIndex < text.length) {
    const [whole, quoted] = cell.exec(text);
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? whole).replaceAll("\n", " ").trim());
    if (text[cell.lastIndex++] === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

function paste(event) {
  const box = event.target, text = event.clipboardData.getData("text/plain");
  if (!isBox(box) || !/[\t\n]/.test(text)) return;
  const cells = cellsOf(text), row = box.closest("tr"), section = box.closest(".part");
  section.querySelector(".not-pasted")?.remove();
  if (!row && !box.matches(".figure")) return;
  event.preventDefault();
  const table = row?.closest("table"), column = row ? boxesIn(row).indexOf(box) : 0;
  const room = row ? [table.dataset.most - row.sectionRowIndex, boxesIn(row).length - column] : [1, 1];
  const size = [cells.length, Math.max(...cells.map((each) => each.length))];
  if (size[0] > room[0] || size[1] > room[1]) {  // pasting a part would silently lose the rest
    const textContent = `Nothing was pasted: a block of ${size[0]} by ${size[1]} cells does not fit here.`;
    section.append(Object.assign(document.createElement("p"), { className: "error not-pasted", role: "alert", textContent }));
    return;
  }
  cells.forEach((texts, down) => {
    const boxes = row ? boxesIn(table.tBodies[0].rows[row.sectionRowIndex + down] ?? addRow(table)) : [box];
    texts.forEach((each, across) => {
      const target = boxes[column + across];
      if (target.readOnly) return;
      target.value = each;
      target.dispatchEvent(new Event("input", { bubbles: true }));
    });
  });
}

// The last box leads to the result and not to Save, so one Enter too many archives nothing.
export function listenToKeys(form, result, saveButton) {
  let boxOfUnit;  // where to go back to from a unit's list

  function targetOf({ target, key, code, shiftKey, ctrlKey, metaKey, altKey }) {
    const section = target.closest(".part"), table = target.closest("table");
    if (altKey && !ctrlKey) {  // with Ctrl it is AltGr, which types a character
      if (code === "KeyR") return form.querySelector("[data-action=run]");
      if (code === "KeyM") return section?.querySelector("[data-action=expand]");
      if (code !== "KeyU" || !target.dataset.unit) return null;
      boxOfUnit = target;
      return form.querySelector(`select[name="${CSS.escape(target.dataset.unit)}"]`);
    }
    if (target.matches("select")) {
      const isOwn = boxOfUnit?.isConnected && boxOfUnit.dataset.unit === target.name;
      const back = isOwn ? boxOfUnit : form.querySelector(`[data-unit="${CSS.escape(target.name)}"]`);
      return ["Enter", "Tab", "Escape"].includes(key) && back;
    }
    if (!isBox(target)) return null;
    if (key === "Enter" && (ctrlKey || metaKey)) return table && addRow(table)?.querySelector("input");
    if (key === "Enter" && shiftKey) return target.matches("input") && neighbour(stopsIn(form), target, -1);
    if (key === "Enter") return afterEnter(form, target) ?? result;
    if (key === "PageDown") return neighbour(stopsIn(form), section, 1) ?? result;
    if (key === "PageUp") return stopsIn(neighbour(stopsIn(form), section, -1)?.closest(".part") ?? section)[0];
    return table && key.startsWith("Arrow") && !shiftKey && !ctrlKey && afterArrow(target, key);
  }

  form.addEventListener("keydown", (event) => {
    const target = !event.isComposing && targetOf(event);
    if (!target) return;
    event.preventDefault();
    if (target.dataset.action) target.click();
    else enter(target);
  });
  form.addEventListener("paste", paste);
  addEventListener("keydown", (event) => {
    if (event.key?.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    saveButton.click();
  });
}
