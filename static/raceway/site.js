// Comforts only: every page works without this file.
"use strict";

document.documentElement.classList.add("js");

let tickedOption = null;
let shownQuery = location.search;
let foldedByUser = new Map();

// "input" rather than "change": a change fires on blur, and its swap would swallow the click that caused it.
document.addEventListener("input", ({ target }) => {
  const form = target.form;
  if (!form?.matches("[data-live]") || "onSubmit" in target.dataset) return;
  if (target.name === "options" && target.checked) tickedOption = target.value;
  form.classList.add("stale");
  form.dispatchEvent(new Event("changed"));
});

// A double click must not add to the basket twice, or make two drafts.
let lastPost = { content: "", at: 0 };
document.addEventListener("submit", (event) => {
  if (event.target.getAttribute("method") !== "post") return;
  const content = `${event.submitter?.outerHTML}${new URLSearchParams(new FormData(event.target))}`;
  if (content === lastPost.content && event.timeStamp - lastPost.at < 800) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else lastPost = { content, at: event.timeStamp };
}, true);

// A button with an address of its own leaves the page, so htmx must not take its submit.
document.addEventListener("submit", (event) => event.submitter?.hasAttribute("formaction") && event.stopPropagation(), true);

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (tickedOption && detail.headers["X-Part"] !== "rest") detail.headers["X-Ticked-Option"] = tickedOption;
  if (detail.elt.matches("[data-live]")) detail.headers["X-Part"] = "first";
});

document.addEventListener("htmx:beforeSwap", () => {
  foldedByUser = new Map([...document.querySelectorAll("details[id]")].map((fold) => [fold.id, fold.open]));
});

document.addEventListener("htmx:afterSwap", ({ detail }) => {
  // The rest of a list may arrive after the next key was typed, and says nothing about that.
  if (detail.requestConfig?.headers["X-Part"] !== "rest") {
    tickedOption = null;
    document.querySelector("form.stale")?.classList.remove("stale");
  }
  shownQuery = location.search;
  document.getElementById("offline").hidden = true;
  for (const [id, open] of foldedByUser) {
    if (open) document.getElementById(id)?.setAttribute("open", "");
  }
  for (const input of document.querySelectorAll("[aria-describedby$='-message']")) {
    const error = document.getElementById(input.getAttribute("aria-describedby"))?.querySelector(".error:not(.pending)");
    input.setAttribute("aria-invalid", Boolean(error));
    if (error) input.closest("details")?.setAttribute("open", "");
  }
});

// On a narrow screen the results stand below the inputs, so Enter would seem to do nothing.
document.addEventListener("htmx:afterSettle", ({ detail }) => {
  const cause = detail.requestConfig?.triggeringEvent;
  if (cause?.type !== "submit") return;
  if (cause.submitter?.name === "do") {
    const added = cause.submitter.value.match(/^add-(\w+)$/);
    if (added) [...document.querySelectorAll(`.body.${added[1]}`)].at(-1)?.querySelector("input").focus();
    return;
  }
  const shown = document.querySelector("#configurator .error") ?? document.getElementById("output");
  if (shown?.getBoundingClientRect().top > innerHeight * 0.75) shown.scrollIntoView({ block: "start" });
});

for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, () => (document.getElementById("offline").hidden = false));
}

// Jumping to a step adds history entries that htmx doesn't know of.
window.addEventListener("popstate", () => {
  if (location.search !== shownQuery) location.reload();
});

document.addEventListener("click", async ({ target }) => {
  const button = target.closest("[data-copy]");
  if (!button) return;
  const source = document.getElementById(button.dataset.copy);
  getSelection().selectAllChildren(source);
  try {
    await navigator.clipboard.writeText(source.textContent);
  } catch {
    if (!document.execCommand("copy")) return; // plain HTTP has no clipboard API; the text stays selected
  }
  button.dataset.label ??= button.textContent;
  button.textContent = button.dataset.copied;
  setTimeout(() => (button.textContent = button.dataset.label), 1500);
});

// The slider of the element loads. A row's compression runs straight between evenly spaced samples.
document.addEventListener("input", ({ target }) => {
  const picture = target.closest("[data-motion]");
  if (!picture) return;
  const { exponent, stops, captions } = JSON.parse(picture.dataset.motion);
  const { rows, slides } = stops[target.value];
  for (const bars of picture.querySelectorAll("[data-row]")) {
    const [row, count, left, step, axis, way] = JSON.parse(bars.dataset.row);
    const samples = rows[row];
    const bar = (_, index) => {
      const at = (index * (samples.length - 1)) / (count - 1);
      const [before, after] = [samples[Math.floor(at)], samples[Math.ceil(at)]];
      const compression = Math.max(0, before + (after - before) * (at % 1));
      return `M${left + index * step} ${axis}v${way * compression ** exponent}`;
    };
    bars.setAttribute("d", Array.from({ length: count }, bar).join(""));
  }
  for (const slide of picture.querySelectorAll("[data-slide]")) slide.innerHTML = slides[slide.dataset.slide];
  picture.querySelector(".caption").textContent = captions[target.value];
  target.setAttribute("aria-valuetext", captions[target.value]);
});

// Several cells pasted into the first move are a table for all of them.
document.addEventListener("paste", (event) => {
  const rows = event.clipboardData.getData("text/plain");
  if (event.target !== document.querySelector(".body.move input") || !/[\t\n]/.test(rows.trim())) return;
  event.preventDefault();
  document.getElementById("pasted").value = rows;
  document.getElementById("take-rows").click();
});

// The 3D view comes only when asked for, and from then on follows each live update.
let viewerWanted = false;
async function openViewer() {
  const panel = document.getElementById("viewer");
  if (!viewerWanted || !panel || panel.classList.contains("live")) return;
  panel.classList.add("live");
  try {
    await (await import(panel.dataset.script)).show(panel);
    panel.querySelector(".controls").hidden = false;
  } catch {
    viewerWanted = false;
    panel.classList.remove("live");
    panel.querySelector(".error").hidden = false;
  }
}
document.addEventListener("htmx:afterSettle", openViewer);
document.addEventListener("viewer-lost", ({ target }) => {
  viewerWanted = false;
  target.classList.remove("live");
  target.querySelector(".controls").hidden = true;
});
document.addEventListener("click", async ({ target }) => {
  if (target.id !== "open-viewer") return;
  viewerWanted = true;
  await openViewer();
  document.querySelector("#viewer canvas")?.focus();
});
