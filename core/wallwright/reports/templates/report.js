"use strict";
const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function showAllPlans() {
  for (const plan of all(".plan")) plan.hidden = false;
  one("#all-plans")?.remove();
}

function zoom(plan, steps) {
  const pane = one(".window", plan), drawing = one("svg", pane);
  const before = Number(drawing.style.getPropertyValue("--zoom") || 1), after = before * 2 ** steps;
  const x = pane.scrollLeft + pane.clientWidth / 2, y = pane.scrollTop + pane.clientHeight / 2;
  drawing.style.setProperty("--zoom", after);
  pane.scrollTo(x * after / before - pane.clientWidth / 2, y * after / before - pane.clientHeight / 2);
  one("[data-zoom='-1']", plan).disabled = after <= 1;
  one("[data-zoom='1']", plan).disabled = after >= 32;
}

function setUpFindings(table) {
  const SEVERITIES = ["error", "warning", "info"], PAGE = Number(table.dataset.page);
  const form = one("#filters"), marks = all(".window a");
  const collator = new Intl.Collator(undefined, { numeric: true });
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ß", "ss");
  const rows = [...table.tBodies[0].rows].map((tr) => ({
    tr,
    elements: tr.dataset.element?.split(" ") ?? [],
    severity: tr.className,
    rule: tr.cells[1].textContent,
    name: tr.cells[2].firstChild.textContent,
    storey: tr.cells[3].firstChild.textContent,
    storeys: all("li .faint", tr).map((span) => span.textContent),
    message: tr.cells[4].textContent,
    file: one(".file", tr)?.textContent,
    words: folded(tr.textContent.replace(/Show on plan(?=\n)/, "")),
  }));
  // The page shows `limit` of the matching rows from `start` on, so that it stays quick however many there are.
  let matching = rows, start = 0, limit = PAGE;

  function draw() {
    const page = new Set(matching.slice(start, start + limit));
    for (const row of rows) if (row.tr.hidden === page.has(row)) row.tr.hidden = !page.has(row);
    const count = (number) => number.toLocaleString("en");
    const range = page.size < matching.length ? `${count(start + 1)} to ${count(start + page.size)} of ` : "";
    const total = matching.length < rows.length ? ` that match, out of ${count(rows.length)}` : range ? "" : " in all";
    one("#shown").textContent = range + count(matching.length) + total;
    one("#nothing").hidden = matching.length > 0;
    one("#earlier").hidden = start === 0;
    one("#more").hidden = start + limit >= matching.length;
  }

  function filter() {
    const words = folded(one("#search").value).split(/\s+/).filter(Boolean);
    const choices = all("select", form).filter((select) => select.value);
    const has = (row, { id, value }) => row[id] === value || (id === "storey" && row.storeys.includes(value));
    matching = rows.filter((row) =>
      choices.every((select) => has(row, select)) && words.every((word) => row.words.includes(word)));
    const elements = new Set(matching.flatMap((row) => row.elements));
    for (const mark of marks) mark.classList.toggle("muted", !elements.has(mark.id));
    [start, limit] = [0, PAGE];
    draw();
  }

  function clear() {
    for (const control of all("input, select", form)) control.value = "";
    filter();
  }

  function sort(button) {
    const key = button.dataset.sort, heading = button.parentElement;
    const sense = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of all("th", table)) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sense > 0 ? "ascending" : "descending");
    rows.sort((a, b) => sense * (key === "severity"
      ? SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)
      : collator.compare(a[key], b[key])));
    const body = document.createElement("tbody");
    table.tBodies[0].remove();
    for (const row of rows) body.append(row.tr);
    table.append(body);
    filter();
  }

  // Picks out the marks of a row, and every row that has the chosen one of them.
  function pick({ elements }, chosen = elements[0]) {
    for (const node of all(".picked")) node.classList.remove("picked");
    for (const row of rows) if (row.elements.includes(chosen)) row.tr.classList.add("picked");
    for (const element of elements) document.getElementById(element).classList.add("picked");
  }

  // A row that a filter hides, or that lies beyond the page, is brought into it.
  function reveal(isWanted, element) {
    if (!matching.some(isWanted)) clear();
    const position = matching.findIndex(isWanted), row = matching[position];
    if (!row) return;
    if (row.tr.hidden) [start, limit] = [position - position % PAGE, PAGE];
    draw();
    pick(row, element);
    location.hash = row.tr.id;
    row.tr.scrollIntoView({ block: "center" });
  }

  function locate(row) {
    const own = row.elements.map((element) => document.getElementById(element));
    for (const mark of own) mark.closest(".plan").hidden = false;
    pick(row);
    location.hash = own[0].id;
    own[0].scrollIntoView({ block: "center", inline: "center" });
  }

  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", clear);
  one("#more").addEventListener("click", () => { limit += 5 * PAGE; draw(); });
  one("#earlier").addEventListener("click", () => { start -= PAGE; limit += PAGE; draw(); });
  document.addEventListener("click", (event) => {
    const target = event.target.closest(".window a, .locate, [data-sort], [data-rule]");
    if (!target) return;
    if (target.dataset.sort) return sort(target);
    if (target.dataset.rule) {
      clear();
      one("#rule").value = target.dataset.rule;
      return filter();
    }
    event.preventDefault();
    if (target.matches(".locate")) locate(rows.find((row) => row.tr.contains(target)));
    else reveal((row) => row.elements.includes(target.id), target.id);
  });

  let onScreen;
  addEventListener("beforeprint", () => { onScreen = [start, limit]; [start, limit] = [0, Infinity]; draw(); });
  addEventListener("afterprint", () => { [start, limit] = onScreen; draw(); });
  filter();
  if (/^#f\d+$/.test(location.hash)) reveal((row) => `#${row.tr.id}` === location.hash);
}

one("#all-plans")?.addEventListener("click", showAllPlans);
for (const button of all("[data-zoom]")) {
  button.addEventListener("click", () => zoom(button.closest(".plan"), Number(button.dataset.zoom)));
}
if (one("#findings")) setUpFindings(one("#findings table"));
