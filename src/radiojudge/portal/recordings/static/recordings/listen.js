// A judge goes through QSOs, and marks each from the keyboard.
import { chooseChannel, failure, move, play, toggle } from "./player.js";

const part = (id) => document.getElementById(id);
const form = part("listening");
const rows = [...document.querySelectorAll("#qsos tbody tr")];
const LEAD_SECONDS = 30;
let row = null;
let shift = 0;
// False while a clip loads or a mark is on its way, so that a double press marks no QSO unheard.
let mayMark = false;

async function open(chosen, minutes = 0) {
  if (!chosen) return;
  row?.removeAttribute("aria-current");
  [row, shift, mayMark] = [chosen, minutes, false];
  row.setAttribute("aria-current", true);
  part("playing").textContent = row.querySelector("code").textContent;
  part("marks").hidden = false;
  part("refusal").hidden = true;
  const minute = new Date(Date.parse(`${row.dataset.minute}Z`) + shift * 60000).toISOString().slice(0, 16);
  if (!(await play(`${form.dataset.minute}&minute=${minute}`, LEAD_SECONDS))) return;
  mayMark = true;
  row.scrollIntoView({ block: "nearest" });
}

const unmarked = (one) => ["unheard", "in_doubt"].includes(one.dataset.state);
const step = (by) => open(row ? rows[rows.indexOf(row) + by] : (rows.find(unmarked) ?? rows[0]));

async function mark(name) {
  if (!mayMark || !form.querySelector(`[data-mark=${name}]`)) return;
  mayMark = false;
  const marked = row;
  const body = new FormData(form);
  body.set("qso", marked.dataset.qso);
  body.set("mark", name);
  const answer = await fetch(form.action, { method: "POST", body })
    .then((response) => response.json())
    .catch(() => ({ error: failure }));
  if (row === marked) mayMark = true;
  part("refusal").textContent = answer.error ?? "";
  part("refusal").hidden = !answer.error;
  if (answer.error) return;
  marked.dataset.state = answer.state;
  marked.querySelector(".tag").textContent = answer.label;
  part("tally").textContent = answer.tally;
  if (part("over")) part("over").hidden = !answer.isOver;
  if (name !== "unheard" && row === marked) open(rows.slice(rows.indexOf(row) + 1).find(unmarked));
}

// By the key's place, so that a Russian layout works too.
const KEYS = {
  KeyH: () => mark("heard"),
  KeyM: () => mark("missing"),
  KeyU: () => mark("unheard"),
  ArrowDown: () => step(1),
  ArrowUp: () => step(-1),
  ArrowLeft: () => move(-5),
  ArrowRight: () => move(5),
  Space: () => (row ? toggle() : step(1)),
  Digit1: () => chooseChannel("left"),
  Digit2: () => chooseChannel("right"),
  Digit3: () => chooseChannel("both"),
};
// Before the focused control sees the key, or Space would also press the button clicked last.
document.addEventListener("keydown", (event) => {
  if (!KEYS[event.code] || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  if (!event.repeat || event.code.startsWith("Arrow")) KEYS[event.code]();
}, true);
document.addEventListener("keyup", (event) => event.code === "Space" && event.preventDefault(), true);

part("qsos").addEventListener("click", (event) => open(event.target.closest("tbody tr")));
part("marks").addEventListener("click", (event) => {
  const asked = event.target.closest("button")?.dataset ?? {};
  if (asked.mark) mark(asked.mark);
  if (asked.shift) open(row, shift + Number(asked.shift));
});
open(rows.find((one) => "chosen" in one.dataset));
