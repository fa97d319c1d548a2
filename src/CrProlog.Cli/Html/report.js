"use strict";

// Marks the lines of a statement, and scrolls the source beside the text without moving the text.
function showSource(link, first) {
  for (const line of document.querySelectorAll(".cited")) line.classList.remove("cited");
  for (let line = first, left = Number(link.dataset.lines); line && left > 0; line = line.nextElementSibling, left--) line.classList.add("cited");
  const panel = document.getElementById("source");
  if (getComputedStyle(panel).position === "sticky") panel.scrollTop = first.offsetTop - panel.clientHeight / 3;
  else first.scrollIntoView({ block: "center" });
}

function reveal(step) {
  step.querySelector("details").open = true;
  for (let fold = step.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

// Copies an answer as the command prints it. Where the clipboard is closed to the page, the answer is selected instead.
async function copy(button) {
  const answer = button.closest(".answer");
  const items = Array.from(answer.querySelectorAll(".items code"), code => code.textContent);
  try {
    await navigator.clipboard.writeText(items.join(answer.querySelector(".sequence") ? "\n" : " "));
    button.textContent = "Copied";
    setTimeout(() => { button.textContent = "Copy"; }, 2000);
  } catch {
    for (const fold of answer.querySelectorAll("details")) fold.open = true;
    getSelection().selectAllChildren(answer.querySelector(".items") ?? answer);
  }
}

document.addEventListener("click", event => {
  if (event.target.matches("button[data-copy]")) copy(event.target);

  const button = event.target.closest("button[data-open]");
  if (button) for (const fold of document.querySelectorAll(".tree details")) fold.open = button.dataset.open === "true";

  const link = event.target.closest("a[href^='#']");
  const target = link && document.getElementById(link.getAttribute("href").slice(1));
  if (!target) return;
  if (!link.classList.contains("place")) return reveal(target);
  event.preventDefault();
  showSource(link, target);
});

for (const tools of document.querySelectorAll(".tools")) tools.hidden = false;
