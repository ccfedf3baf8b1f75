// Runs inside a report's page, uses it as a reader would, and logs whatever is wrong.
"use strict";

function expect(holds, problem) {
  if (!holds) console.error(problem);
}

function checkSorting(table, id) {
  const rows = () => [...table.tBodies[0].rows];
  const original = rows();
  const headings = [...table.tHead.querySelectorAll("th")];
  const numeric = headings.findIndex((_, at) => original.some((row) => row.cells[at].dataset.v));
  const column = Math.max(numeric, 0);
  const key = (cell) => (numeric < 0 ? cell.textContent : cell.dataset.v);
  const order = (a, b) => (numeric < 0 ? a.localeCompare(b, "en", { numeric: true }) : a - b);
  for (const direction of [1, -1]) {
    headings[column].querySelector("button").click();
    const keys = rows().map((row) => key(row.cells[column])).filter((one) => one !== undefined);
    const sorted = keys.every((one, at) => at === 0 || direction * order(keys[at - 1], one) <= 0);
    expect(sorted, `${id} does not sort`);
  }
  headings[column].click();
  expect(rows().every((row, at) => row === original[at]), `${id} does not return to its order`);
}

function checkFiltering(table, id) {
  const search = table.closest("[id]").querySelector("input[type=search]");
  const rows = [...table.tBodies[0].rows];
  const visibleWith = (text) => {
    search.value = text;
    search.dispatchEvent(new Event("input", { bubbles: true }));
    return rows.filter((row) => row.checkVisibility());
  };
  expect(visibleWith("no such row").length === 0, `${id} does not filter`);
  expect(visibleWith(rows[1].cells[0].textContent).includes(rows[1]), `${id} hides a match`);
  expect(visibleWith("").length === rows.length, `${id} stays filtered`);
}

function checkLabels(plot, id) {
  const frame = plot.getBoundingClientRect();
  const labels = [...plot.querySelectorAll("text")]
    .map((label) => ({ text: label.textContent.trim(), box: label.getBoundingClientRect() }))
    .sort((a, b) => a.box.top - b.box.top);
  labels.forEach(({ text, box }, at) => {
    const across = box.left >= frame.left && box.right <= frame.right;
    expect(across && box.top >= frame.top && box.bottom <= frame.bottom, `${id}: "${text}" is cut off`);
    for (let next = at + 1; labels[next]?.box.top < box.bottom - 1; next++) {
      const other = labels[next];
      const apart = other.box.left >= box.right || other.box.right <= box.left;
      expect(apart, `${id}: "${text}" overlaps "${other.text}"`);
    }
  });
}

document.querySelectorAll("details").forEach((details) => (details.open = true));
expect(document.querySelector("table"), "the page has no table");
expect(!document.querySelector("main b, main script, [src]"), "text has become markup");
for (const plot of document.querySelectorAll("figure svg")) checkLabels(plot, plot.closest("[id]").id);
for (const table of document.querySelectorAll("table")) {
  if (table.tBodies[0].rows.length > 1) {
    checkSorting(table, table.closest("[id]").id);
    checkFiltering(table, table.closest("[id]").id);
  }
}
document.body.dataset.checked = "";
