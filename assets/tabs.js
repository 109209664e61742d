// The tab that is open stands in the URL's fragment, as in #tab=gas, so that a link opens on it.
"use strict";

(() => {
  const groups = () => [...document.querySelectorAll("#content .tabs")];
  const buttonsOf = (group) => [...group.querySelectorAll("input")];
  let wanted = []; // the tabs that the link names and that have not yet appeared; a tab may hold further tabs

  function readFragment() {
    wanted = new URLSearchParams(location.hash.slice(1)).get("tab")?.split(",") ?? [];
  }

  // A page's first tab needs no mention.
  function writeFragment() {
    const shown = groups().filter((group) => !group.closest("[hidden]"));
    const open = shown.flatMap((group) => buttonsOf(group).slice(1)).filter((button) => button.checked);
    const fragment = open.length ? `#tab=${open.map((button) => button.value).join(",")}` : "";
    history.replaceState(null, "", location.pathname + location.search + fragment);
  }

  function openWanted(group) {
    const button = buttonsOf(group).find(({ value }) => wanted.includes(value));
    if (!button) return;
    wanted = wanted.filter((value) => value !== button.value);
    button.click();
  }

  readFragment();
  window.addEventListener("popstate", () => {
    readFragment();
    groups().forEach(openWanted);
  });
  cokesim.adopt("#content .tabs", (group) => {
    openWanted(group);
    // Dash marks the chosen tab with a class, whoever chose it.
    new MutationObserver(() => setTimeout(writeFragment)).observe(group, { subtree: true, attributeFilter: ["class"] });
    setTimeout(writeFragment);
  });
})();
