// The picture of the battery, the selected oven and wall, and the desk's boxes, which show the values in effect.
"use strict";

(() => {
  const MOST_IN_A_ROW = 60;
  const { make, words } = cokesim;
  let state = null;
  let selected = 1; // the oven
  let wall = 1;

  const entry = (name) => cokesim.forms.entries[`desk-${name}`][name];

  function fill(name, value) {
    if (entry(name) !== value) cokesim.forms.change(`desk-${name}`, { [name]: value });
  }

  function trimSign(trim) {
    if (trim === 100) return "";
    return trim > 100 ? "+" : "−";
  }

  function drawOven(button, oven, number) {
    const signs = {
      stuck: oven.stuck ? "×" : "",
      late: oven.late ? "!" : "",
      hold: oven.hold ? "H" : "",
      next: oven.next || "",
      trim: trimSign(oven.trim),
    };
    const badges = Object.entries(signs).map(([className, text]) => make("b", { className }, text));
    button.replaceChildren(...badges, make("span", {}, number));
    button.style.setProperty("--age", `${100 * oven.share}%`);
    button.value = number;
    button.ariaLabel = oven.words;
    button.dataset.help = oven.words;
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
    else cokesim.say(words("There is no oven {number}; allowed: 1 to {last}.", { number, last: state.ovens.length }));
    fill("oven", selected);
    fill("hold", state.ovens[selected - 1].hold);
    markSelected();
  };

  cokesim.selectWall = (number) => {
    if (Number.isInteger(number) && state.trims[number - 1]) wall = number;
    else cokesim.say(words("There is no wall {number}; allowed: 1 to {last}.", { number, last: state.trims.length }));
    fill("wall", wall);
    fill("trim", state.trims[wall - 1]);
  };

  cokesim.provide("room", {
    show(next) {
      const picture = document.getElementById("ovens");
      if (!next || !picture) return;
      state = next;
      selected = state.ovens[entry("oven") - 1] ? entry("oven") : 1;
      wall = state.trims[entry("wall") - 1] ? entry("wall") : 1;
      drawBattery(picture, state.ovens);
      markSelected();
      const [trim, { hold }] = [state.trims[wall - 1], state.ovens[selected - 1]];
      // The box in which the trainee is typing keeps what they typed.
      const beingTyped = document.activeElement.closest("#desk > *")?.querySelector(".field").dataset.field;
      for (const [name, value] of Object.entries({ ...state.desk, oven: selected, wall, trim, hold })) {
        if (name !== beingTyped) fill(name, value);
      }
      cokesim.hourShown(state);
    },
  });

  cokesim.onClick("#ovens button", ({ value }) => cokesim.selectOven(Number(value)));
  document.addEventListener("change", ({ target }) => {
    if (target.id === "desk-oven-oven") cokesim.selectOven(entry("oven"));
    if (target.id === "desk-wall-wall") cokesim.selectWall(entry("wall"));
  });
  document.addEventListener("keydown", (event) => {
    if (!event.target.matches("#ovens button")) return;
    const last = state.ovens.length;
    const number = { ArrowLeft: selected - 1 || last, ArrowRight: (selected % last) + 1, Home: 1, End: last }[event.key];
    if (!number) return;
    event.preventDefault();
    cokesim.selectOven(number);
    event.target.parentElement.children[number - 1].focus();
  });

  // The briefing and the menus lie over the room, until the trainee turns to something else.
  function closeFolds(except) {
    for (const fold of document.querySelectorAll(".fold")) {
      if (fold !== except) fold.open = false;
    }
  }

  document.addEventListener("click", ({ target }) => target.isConnected && closeFolds(target.closest(".fold")));
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") closeFolds();
  });
})();
