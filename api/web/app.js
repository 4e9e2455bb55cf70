// The pages work without this script. It keeps them current, and says why a figure is missing.
"use strict";

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// settle waits for the figures in a part, and puts the server's reason in place of any that fails.
async function settle(part) {
  for (const image of part.querySelectorAll("img.figure")) {
    await image.decode().catch(async () => {
      const problem = await fetch(image.src).then((answer) => answer.json()).catch(() => ({}));
      const message = document.createElement("p");
      message.className = "faint";
      message.textContent = `No figure: ${problem.detail ?? "the server did not answer"}.`;
      image.replaceWith(message);
    });
  }
}

// refresh swaps only the parts that changed, so that a button stays under the pointer.
async function refresh() {
  const answer = await fetch(location.href);
  if (answer.status >= 500) return true;
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  for (const fresh of page.querySelectorAll("[data-refresh]")) {
    const shown = document.getElementById(fresh.id);
    if (shown.innerHTML === fresh.innerHTML) continue;
    const part = document.importNode(fresh, true);
    await settle(part);
    const scrolled = shown.querySelector(".scroll")?.scrollLeft;
    shown.replaceWith(part);
    part.querySelector(".scroll")?.scrollTo(scrolled, 0);
  }
  return page.querySelector("main[data-live]") !== null;
}

async function follow() {
  await settle(document);
  for (let live = document.querySelector("main[data-live]") !== null; live; ) {
    await pause(1000);
    if (!document.hidden) live = await refresh().catch(() => true);
  }
}

document.getElementById("example")?.addEventListener("change", (event) => event.target.form.submit());
document.getElementById("load")?.remove();
follow();
