"use strict";
// Search and sorting. Without this file the pages still show everything.

function enableSorting(table) {
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
  const body = table.tBodies[0];
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...body.rows];
  if (rows.length < 2) return;
  const keyOf = (cell) => cell.dataset.value ?? cell.textContent.trim();
  const compare = (a, b) => (isNaN(a) || isNaN(b) ? collator.compare(a, b) : a - b);

  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      // Figures start from the largest, words and places from the first.
      const now = heading.getAttribute("aria-sort");
      const descending = now ? now === "ascending" : heading.classList.contains("n");
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
      const keyed = rows.map((row) => [keyOf(row.cells[column]), row]);
      keyed.sort(([a], [b]) => (a === "" || b === "" ? (a === "") - (b === "") : compare(a, b) * (descending ? -1 : 1)));
      keyed.forEach(([, row]) => body.append(row));
    });
  });
}

// A call may be typed with Cyrillic look-alikes, or without switching the keyboard to Latin.
const retyped = (from, to) => (text) => text.replace(/./g, (letter) => to[from.indexOf(letter)] ?? letter);
const fromLookAlikes = retyped("АВЕКМНОРСТУХØ", "ABEKMHOPCTYX0");
const fromKeyboard = retyped("ЙЦУКЕНГШЩЗФЫВАПРОЛДЯЧСМИТЬ.", "QWERTYUIOPASDFGHJKLZXCVBNM/");
const folded = (text) => text.toUpperCase().replace(/Ё/g, "Е").replace(/\s+/g, " ").trim();

function enableSearch(form, status) {
  const input = form.elements.q;
  const rows = [...document.querySelectorAll("[data-find]")].map((row) => [row, folded(row.dataset.find)]);

  function filter() {
    const query = folded(input.value);
    const spellings = [query, fromLookAlikes(query), fromKeyboard(query)];
    const wanted = spellings.find((spelling) => rows.some(([, text]) => text.includes(spelling))) ?? query;
    for (const [row, text] of rows) row.hidden = !text.includes(wanted);
    for (const section of document.querySelectorAll(".searched")) {
      section.hidden = !section.querySelector("[data-find]:not([hidden])");
      document.querySelector(`.contents a[href="#${section.id}"]`).hidden = section.hidden;
    }
    const count = rows.filter(([row]) => !row.hidden).length;
    document.body.classList.toggle("searching", query !== "");
    status.textContent = query === "" ? "" : count ? `${status.dataset.some} ${count}` : status.dataset.none;
    return wanted;
  }

  input.addEventListener("input", filter);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const wanted = filter();
    const links = [...document.querySelectorAll("[data-find]:not([hidden]) th > a.call")];
    const isOnly = new Set(links.map((link) => link.href)).size === 1;
    (isOnly ? links[0] : links.find((link) => folded(link.textContent) === wanted))?.click();
  });
  input.value = new URLSearchParams(location.search).get("q") ?? input.value;
  if (input.value) filter();
}

document.querySelectorAll("table.sortable").forEach(enableSorting);
const searchForm = document.querySelector("form[role=search]");
const searchStatus = document.getElementById("found");
if (searchForm) searchForm.hidden = false;
if (searchStatus) enableSearch(searchForm, searchStatus);
if (matchMedia("(max-width: 60rem)").matches) document.querySelector(".contents details")?.removeAttribute("open");
// A table wider than the screen must scroll from the keyboard too.
for (const box of [...document.querySelectorAll(".scroll")].filter((box) => box.scrollWidth > box.clientWidth)) {
  box.tabIndex = 0;
}
