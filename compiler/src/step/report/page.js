"use strict";
const steps = [...document.querySelectorAll("section")];
const [source, slider, count] = ["source", "place", "count"].map((id) => document.getElementById(id));
let current = 0;

function show(index) {
  steps[current].hidden = true;
  current = Math.max(0, Math.min(index, steps.length - 1));
  steps[current].hidden = false;
  slider.value = current;
  count.value = `${current + 1} of ${steps.length}`;
  source.querySelector(".current")?.classList.remove("current");
  const line = source.children[steps[current].dataset.line - 1];
  line?.classList.add("current");
  if (line) source.scrollTop = line.offsetTop - source.clientHeight / 2;
}

// Goes to the step that gives the current expression its value.
function stepOver() {
  const depth = Number(steps[current].dataset.depth);
  const outside = steps.findIndex((step, index) => index > current && step.dataset.shallowest <= depth);
  show(outside < 0 ? steps.length : Math.max(outside - 1, current + 1));
}

if (steps.length > 0) {
  const back = () => show(current - 1);
  const next = () => show(current + 1);
  const keys = { ArrowLeft: back, ArrowRight: next, o: stepOver, Home: () => show(0), End: () => show(steps.length) };
  steps.forEach((step) => (step.hidden = true));
  document.querySelector("nav").hidden = false;
  document.getElementById("back").onclick = back;
  document.getElementById("next").onclick = next;
  document.getElementById("over").onclick = stepOver;
  slider.max = steps.length - 1;
  slider.oninput = () => show(Number(slider.value));
  document.onkeydown = (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  };
  show((Number(location.hash.slice(1)) || 1) - 1);
}
