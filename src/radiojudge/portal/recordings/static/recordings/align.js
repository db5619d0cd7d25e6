// Lets a judge find a place in a file by ear.
import { clock, now, play } from "./player.js";

const form = document.getElementById("align");
const take = document.getElementById("take");

if (form) {
  const { file, second } = form.elements;
  document.getElementById("try").addEventListener("click", async () => {
    const position = second.value.split(":").reduce((sum, piece) => sum * 60 + Number(piece), 0) || 0;
    const answer = await play(`${form.dataset.place}?parts=${file.value}&position=${position}`, 0);
    take.hidden = !answer?.sound;
  });
  take.addEventListener("click", () => (second.value = clock(now())));
  // The player still holds the other file.
  file.addEventListener("change", () => (take.hidden = true));
}
