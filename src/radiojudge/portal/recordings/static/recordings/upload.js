"use strict";
// Sends each file in pieces, so that any size passes, progress shows, and a broken line costs one piece.
{
  const form = document.getElementById("recording");
  const [button, progress] = [form.querySelector("button"), form.querySelector("progress")];
  const outcomes = document.getElementById("outcomes");
  const PIECE = 4 * 2 ** 20;
  const TRIES = 6;
  const warnOfLeaving = (event) => event.preventDefault();

  // Gives the errors.
  const post = async (body) => {
    for (let tried = 0; tried < TRIES; tried++) {
      const response = await fetch(form.action, { method: "POST", body }).catch(() => null);
      const text = await response?.text().catch(() => null);
      if (text && response.status < 500) {
        if (response.headers.get("Content-Type").includes("json")) return JSON.parse(text).errors;
        // A refusal by the portal itself comes as a page.
        const notice = new DOMParser().parseFromString(text, "text/html").querySelector("main .notice");
        return [notice?.textContent ?? form.dataset.failure];
      }
      await new Promise((resume) => setTimeout(resume, 500 * 2 ** tried));
    }
    return [form.dataset.failure];
  };

  const send = async (file) => {
    const body = new FormData(form);
    body.set("token", crypto.getRandomValues(new Uint32Array(4)).join("-"));
    body.set("size", file.size || "");
    for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE) {
      const piece = file.slice(offset, offset + PIECE);
      body.set("offset", offset);
      body.set("parts", piece, file.name);
      const errors = await post(body);
      if (errors.length) return errors;
      progress.value += piece.size;
    }
    return [];
  };

  const tell = (text, kind) => {
    const notice = outcomes.appendChild(document.createElement("p"));
    [notice.className, notice.textContent] = [`notice ${kind}`, text];
  };

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const files = [...form.elements.parts.files];
    outcomes.replaceChildren();
    Object.assign(progress, { max: files.reduce((sum, file) => sum + file.size, 1), value: 0, hidden: false });
    button.disabled = true;
    addEventListener("beforeunload", warnOfLeaving);
    for (const file of files) {
      const errors = await send(file);
      if (errors.length) tell(errors.join(" "), "bad");
      else tell(`${file.name}: ${form.dataset.received}`, "good");
    }
    removeEventListener("beforeunload", warnOfLeaving);
    [button.disabled, progress.hidden] = [false, true];
    if (!outcomes.querySelector(".bad")) location.assign(form.action);
  });
}
