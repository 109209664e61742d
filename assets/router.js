// The URL: its last part names the page, and its query holds the scenario and the baseline.
"use strict";

(() => {
  const base = () => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
  const pageLinks = () => [...document.querySelectorAll("nav a[data-page]")];
  let shownPage = null;
  let writing = 0;
  let opening = true; // until the server has accepted a link, `cokesim.query` is that of the case before
  let opened = ""; // that link's query. A bare address does not show it yet.
  let taking = false; // whether that link is a remedy's "Take", which changes the sliders as the user would

  function follow(keepBaseline = false) {
    clearTimeout(writing);
    const page = location.pathname.slice(base().length).replace(/\/$/, "");
    if (page === "training") cokesim.takeExerciseLink();
    // A bare address opens what was last worked on in this browser.
    let query = location.search.slice(1);
    if (!query && shownPage === null) query = cokesim.storage.local.getItem("scenario") ?? "";
    if (opening || query !== cokesim.query) {
      opening = true;
      opened = query;
      cokesim.setProps("link", { data: { query, keepBaseline, at: Date.now() } });
    }
    if (page === shownPage) return;
    shownPage = page;
    // Some tabs have an address of their own.
    const place = pageLinks().find(({ dataset }) => page && dataset.tabs.split(" ").includes(page))?.dataset.page ?? page;
    document.body.dataset.page = place;
    document.querySelector("main").scrollTop = 0;
    for (const link of pageLinks()) {
      link.setAttribute("aria-current", link.dataset.page === place ? "page" : "false");
      if (link.dataset.page !== place) continue;
      document.title = cokesim.words("{page} – cokesim", { page: link.textContent });
      document.getElementById("manual").href = cokesim.url(`manual/${link.dataset.manual}`);
    }
    cokesim.setProps("page", { data: page });
  }

  function go(url, keepBaseline) {
    history.pushState(null, "", url);
    follow(keepBaseline);
  }

  cokesim.url = (path) => base() + path;

  function writeUrl() {
    history.replaceState(null, "", `${location.pathname}?${cokesim.query}${location.hash}`);
    for (const link of pageLinks()) {
      link.href = cokesim.url(`${link.dataset.page}?${cokesim.query}`);
    }
  }

  // Puts a query into the URL once a drag pauses: browsers are slow to change it, and some limit how often.
  cokesim.showQuery = (query) => {
    // Only a change counts as work to come back to; opening a link does not.
    if ((!opening || taking) && query !== cokesim.query) cokesim.storage.local.setItem("scenario", query);
    cokesim.query = query;
    opening = taking = false;
    clearTimeout(writing);
    writing = setTimeout(writeUrl, 250);
  };

  cokesim.onClick("a[data-page], a.case", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    taking = link.matches(".case.button");
    if (link.matches(".case")) go(link.href, true);
    else go(cokesim.url(`${link.dataset.page}?${opening ? opened : cokesim.query}`), true);
  });
  window.addEventListener("popstate", () => follow());

  cokesim.provide("router", { start: () => void setTimeout(follow) });

  // Points of a study carry their scenario's query. Ovens of the battery carry their number, and a log its times.
  cokesim.openCase = (query) => {
    if (typeof query !== "string" || !query) return;
    if (query.startsWith("oven=")) cokesim.forms.change("battery", { oven: Number(query.slice(5)) });
    else if (query.startsWith("select=")) cokesim.selectWall(Number(query.slice(7)));
    else if (query.startsWith("charged_at=")) cokesim.forms.change("timing", { charged_at: query.slice(11) });
    else go(cokesim.url(`?${query}`), true);
  };

  window.dashAgGridFunctions = { inLanguage: (value) => (typeof value === "number" ? cokesim.inLanguage(value) : value) };
  window.dashAgGridComponentFunctions = {
    CaseLink: ({ value }) =>
      value ? window.React.createElement("a", { href: `./?${value}`, className: "case" }, cokesim.words("Open")) : "",
  };
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches(".ag-cell")) event.target.querySelector("a.case")?.click();
  });
})();
