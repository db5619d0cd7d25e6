// Plays a clip under its spectrogram.

const part = (id) => document.getElementById(id);
const audio = document.querySelector("#player audio");
const TICK_SECONDS = 30;
export const failure = part("failure")?.content.textContent;
let clip = null;
let latest = 0;

export function clock(seconds) {
  const whole = Math.floor(seconds < 0 ? seconds + 86400 : seconds);
  const two = (number) => String(Math.floor(number) % 60).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${two(whole / 60)}:${two(whole)}`;
}

export const now = () => clip.clock + audio.currentTime;
export const toggle = () => clip && (audio.paused ? start() : audio.pause());
export const move = (seconds) => clip && (audio.currentTime += seconds);

export function chooseChannel(name) {
  part("channels").querySelector(`[value=${name}]`).checked = true;
  if (clip) load(audio.currentTime, !audio.paused);
}

// A browser may refuse to sound until the page is touched; the controls still work.
const start = () => audio.play().catch(() => {});
const share = (seconds) => `${(100 * seconds) / clip.seconds}%`;

function load(from, playing) {
  audio.src = `${clip.sound}&channel=${part("channels").querySelector(":checked").value}`;
  audio.currentTime = from;
  if (playing) start();
}

function warn(text) {
  part("warning").textContent = text;
  part("warning").hidden = !text;
}

function draw() {
  part("spectrogram").querySelector("img").src = clip.picture;
  Object.assign(part("wanted").style, { left: share(clip.wanted), width: share(60) });
  part("ticks").replaceChildren();
  const first = Math.ceil(Math.round(clip.clock) / TICK_SECONDS) * TICK_SECONDS;
  for (let at = first; at < clip.clock + clip.seconds - TICK_SECONDS / 2; at += TICK_SECONDS) {
    const tick = part("ticks").appendChild(document.createElement("span"));
    tick.textContent = clock(at);
    tick.style.left = share(at - clip.clock);
  }
}

// Gives the server's answer; null if there was none, or a later call has overtaken this one.
export async function play(address, lead) {
  const number = ++latest;
  audio.pause();
  clip = null;
  part("player").hidden = false;
  part("player").setAttribute("aria-busy", true);
  const answer = await fetch(address).then((response) => response.json()).catch(() => null);
  if (number !== latest) return null;
  part("player").setAttribute("aria-busy", false);
  warn(answer ? answer.warning : failure);
  part("clip").hidden = !answer?.sound;
  if (answer?.sound) {
    clip = answer;
    draw();
    load(Math.max(clip.wanted - lead, 0), true);
  }
  return answer;
}

if (audio) {
  audio.addEventListener("error", () => warn(failure));
  audio.addEventListener("timeupdate", () => {
    if (!clip) return;
    part("playhead").style.left = share(audio.currentTime);
    part("clock").textContent = clock(now());
  });
  part("channels").addEventListener("change", (event) => chooseChannel(event.target.value));
  part("spectrogram").addEventListener("click", (event) => {
    if (!clip) return;
    const box = event.currentTarget.getBoundingClientRect();
    audio.currentTime = (clip.seconds * (event.clientX - box.left)) / box.width;
    start();
  });
}
