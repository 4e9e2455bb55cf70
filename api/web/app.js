// The pages work without this script. It keeps them current, says why a figure is missing,
// and checks a spec as it is typed.
"use strict";

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

const parsePage = async (answer) => new DOMParser().parseFromString(await answer.text(), "text/html");

// settle waits for the figures in a part, and puts the server's reason in place of any that fails.
async function settle(part) {
  for (const image of part.querySelectorAll("img.figure")) {
    await image.decode().catch(async () => {
      const problem = await fetch(image.currentSrc || image.src).then((answer) => answer.json()).catch(() => ({}));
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
  const page = await parsePage(answer);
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

// offerExamples loads an example as soon as it is chosen, but asks before an edited spec is lost.
function offerExamples(text) {
  const examples = document.getElementById("example");
  document.getElementById("load").remove();
  examples.addEventListener("change", () => {
    const edited = "edited" in text.dataset || text.value !== text.defaultValue;
    if (!edited || confirm("Replace your spec with this example?")) examples.form.submit();
    else examples.form.reset();
  });
}

// checkWhileTyping has the server mark the faults and expand the transitions, whenever the typing pauses.
function checkWhileTyping(text) {
  const marks = document.getElementById("marks");
  const check = async () => {
    const spec = text.value;
    marks.textContent = spec;
    await pause(700);
    if (spec !== text.value) return;
    const body = new URLSearchParams({ action: "check", spec });
    const page = await fetch("/new", { method: "POST", body }).then(parsePage).catch(() => null);
    if (spec !== text.value || !page?.getElementById("marks")) return;
    for (const id of ["marks", "answer"]) {
      document.getElementById(id).replaceChildren(...page.getElementById(id).childNodes);
    }
  };
  text.addEventListener("input", () => {
    document.getElementById("fixed-points")?.remove(); // they are of the spec as it was
    check();
  });
  // Going back to the page brings back what was typed, but not its copy.
  addEventListener("pageshow", () => marks.textContent !== text.value && check());
}

// leadToFaults makes a fault's link select its place in the text.
function leadToFaults(text) {
  document.getElementById("answer").addEventListener("click", (event) => {
    const mark = event.target.hash?.startsWith("#mark-") && document.querySelector(event.target.hash);
    if (!mark) return;
    event.preventDefault();
    const before = new Range();
    before.setStart(mark.parentNode, 0);
    before.setEndBefore(mark);
    const start = before.toString().length;
    text.focus({ preventScroll: true });
    text.setSelectionRange(start, start + mark.textContent.length);
    mark.scrollIntoView({ block: "nearest" });
  });
}

const text = document.querySelector("textarea");
if (text) {
  offerExamples(text);
  checkWhileTyping(text);
  leadToFaults(text);
  addEventListener("submit", ({ target: { layout } }) => {
    if (layout) layout.value = matchMedia("(max-width: 44rem)").matches ? "narrow" : "wide";
  });
}
follow();
