// The picture of the battery, the selected oven, and the desk's boxes, which show the values in effect.
"use strict";

(() => {
  const MOST_IN_A_ROW = 60;
  const { make } = cokesim;
  let state = null;
  let selected = 1;

  const entry = (name) => cokesim.forms.entries[`desk-${name}`][name];
  const fill = (name, value) => entry(name) !== value && cokesim.forms.change(`desk-${name}`, { [name]: value });

  function drawOven(button, { share, next, trim, hold, late, stuck, words }, number) {
    const signs = { stuck: stuck && "×", late: late && "!", hold: hold && "H", next, trim: trim !== 100 && (trim > 100 ? "+" : "−") };
    const badges = Object.entries(signs).map(([className, text]) => make("b", { className }, text || ""));
    button.replaceChildren(...badges, make("span", {}, number));
    button.style.setProperty("--age", `${100 * share}%`);
    Object.assign(button, { value: number, ariaLabel: words }).dataset.help = words;
  }

  // The buttons stay from hour to hour, and with them the keyboard's focus.
  function drawBattery(picture, ovens) {
    if (picture.children.length !== ovens.length) picture.replaceChildren(...ovens.map(() => make("button", {})));
    const rows = Math.ceil(ovens.length / MOST_IN_A_ROW);
    picture.style.setProperty("--columns", Math.ceil(ovens.length / rows));
    picture.classList.toggle("dense", rows > 1);
    ovens.forEach((oven, index) => drawOven(picture.children[index], oven, index + 1));
  }

  function markSelected() {
    for (const button of document.querySelectorAll("#ovens button")) {
      const chosen = Number(button.value) === selected;
      Object.assign(button, { ariaPressed: chosen, tabIndex: chosen ? 0 : -1 });
    }
    document.getElementById("selected-oven").textContent = state.ovens[selected - 1].words;
  }

  cokesim.selectOven = (number) => {
    if (Number.isInteger(number) && state.ovens[number - 1]) selected = number;
    else cokesim.say(`There is no oven ${number}; allowed: 1 to ${state.ovens.length}.`);
    const { trim, hold } = state.ovens[selected - 1];
    for (const [name, value] of Object.entries({ oven: selected, trim, hold })) fill(name, value);
    markSelected();
  };

  cokesim.provide("room", {
    show(next) {
      const picture = document.getElementById("ovens");
      if (!next || !picture) return;
      state = next;
      selected = state.ovens[entry("oven") - 1] ? entry("oven") : 1;
      drawBattery(picture, state.ovens);
      markSelected();
      const { trim, hold } = state.ovens[selected - 1];
      const inHand = document.activeElement.closest("#desk > *")?.querySelector(".field").dataset.field;
      for (const [name, value] of Object.entries({ ...state.desk, oven: selected, trim, hold })) {
        if (name !== inHand) fill(name, value);
      }
      cokesim.hourShown(state);
    },
  });

  cokesim.onClick("#ovens button", ({ value }) => cokesim.selectOven(Number(value)));
  document.addEventListener("change", ({ target }) => target.id === "desk-oven-oven" && cokesim.selectOven(entry("oven")));
  document.addEventListener("keydown", (event) => {
    if (!event.target.matches("#ovens button")) return;
    const last = state.ovens.length;
    const number = { ArrowLeft: selected - 1 || last, ArrowRight: (selected % last) + 1, Home: 1, End: last }[event.key];
    if (!number) return;
    event.preventDefault();
    cokesim.selectOven(number);
    event.target.parentElement.children[number - 1].focus();
  });

  // The briefing and the schedule lie over the room, until the trainee turns to something else.
  const closeFolds = (but) => document.querySelectorAll(".fold").forEach((fold) => fold !== but && (fold.open = false));
  document.addEventListener("click", ({ target }) => closeFolds(target.closest(".fold")));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && closeFolds());
})();
