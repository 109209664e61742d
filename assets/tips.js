// In the control room everything explains itself: to a pointer that rests on it, to the keyboard's focus and to touch.
"use strict";

(() => {
  const REST_MS = 450;
  const tip = cokesim.make("div", { id: "tip", role: "tooltip", hidden: true });
  let described = null;
  let resting = 0;

  function hide() {
    clearTimeout(resting);
    tip.hidden = true;
    described?.removeAttribute("aria-describedby");
  }

  // A card's title shows the card's sentence on how to read it, for which the room has no space.
  function show(target) {
    hide();
    const owner = target.closest?.("[data-help], #room .card h2");
    if (!owner) return;
    document.body.append(tip);
    tip.textContent = owner.dataset.help ?? owner.closest(".card").querySelector(".reading").textContent;
    Object.assign(tip.style, { left: 0, top: 0 });
    tip.hidden = false;
    described = target;
    target.setAttribute("aria-describedby", tip.id);
    const { left, top, bottom } = owner.getBoundingClientRect();
    const below = bottom + tip.offsetHeight + 12 < innerHeight;
    tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${below ? bottom + 6 : top - tip.offsetHeight - 6}px`;
    keepOffAlarms();
  }

  // A tip moves to the left of the alarms or, where there is no room for that, above them.
  function keepOffAlarms() {
    const [own, alarms] = [tip, document.getElementById("room-alarms")].map((each) => each.getBoundingClientRect());
    if (own.right < alarms.left || own.left > alarms.right || own.bottom < alarms.top || own.top > alarms.bottom) return;
    if (alarms.left > own.width + 12) tip.style.left = `${alarms.left - own.width - 6}px`;
    else tip.style.top = `${alarms.top - own.height - 6}px`;
  }

  document.addEventListener("pointerover", ({ target, pointerType }) => {
    if (pointerType === "touch") return;
    hide();
    resting = setTimeout(() => show(target), REST_MS);
  });
  document.addEventListener("pointerup", ({ target, pointerType }) => (pointerType === "touch" ? show(target) : hide()));
  document.addEventListener("focusin", ({ target }) => target.matches(":focus-visible") && show(target));
  document.addEventListener("focusout", ({ target }) => target === described && hide());
  document.addEventListener("keydown", ({ key }) => ["Escape", "Enter"].includes(key) && hide());
  document.addEventListener("scroll", () => described !== document.activeElement && hide(), true);
  cokesim.adopt("#room .card h2", (title) => (title.tabIndex = 0));
})();
