"use strict";
const collator = new Intl.Collator(undefined, { numeric: true });

function sortBy(heading) {
  const table = heading.closest("table"), column = heading.cellIndex;
  const isFigure = heading.matches(".figure");
  // The largest figures are the ones to see first.
  const before = heading.getAttribute("aria-sort");
  const sense = before === "ascending" || (!before && isFigure) ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sense > 0 ? "ascending" : "descending");
  const rows = [...table.tBodies[0].rows].map((row) => ({ row, cell: row.cells[column] }));
  rows.sort((a, b) => sense * (isFigure
    ? a.cell.dataset.value - b.cell.dataset.value
    : collator.compare(a.cell.textContent, b.cell.textContent)));
  for (const { row } of rows) table.tBodies[0].append(row);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest(".sortable th button");
  if (button) sortBy(button.parentElement);
});
