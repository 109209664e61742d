// The URL: its last part names the page, and its query holds the scenario and the baseline.
"use strict";

(() => {
  const base = () => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
  let shownPage = null;

  function follow(keepBaseline = false) {
    const page = location.pathname.slice(base().length).replace(/\/$/, "");
    const query = location.search.slice(1);
    if (shownPage === null || query !== cokesim.query) {
      cokesim.setProps("link", { data: { query, keepBaseline, at: Date.now() } });
    }
    if (page === shownPage) return;
    shownPage = page;
    document.body.dataset.page = page;
    document.querySelector("main").scrollTop = 0;
    for (const link of document.querySelectorAll("nav a")) {
      link.setAttribute("aria-current", link.dataset.page === page ? "page" : "false");
      if (link.dataset.page === page) document.title = `${link.textContent} – cokesim`;
    }
    cokesim.setProps("page", { data: page });
  }

  function go(url, keepBaseline) {
    history.pushState(null, "", url);
    follow(keepBaseline);
  }

  cokesim.url = (path) => base() + path;

  cokesim.showQuery = (query) => {
    cokesim.query = query;
    history.replaceState(null, "", `${location.pathname}?${query}`);
    for (const link of document.querySelectorAll("nav a")) link.href = cokesim.url(`${link.dataset.page}?${query}`);
  };

  cokesim.onClick("nav a, a.case", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(link.href, link.matches(".case"));
  });
  window.addEventListener("popstate", () => follow());

  cokesim.provide("router", {
    start: () => void setTimeout(follow),

    // Points of a study carry their scenario's query.
    openClicked() {
      const query = window.dash_clientside.callback_context.triggered[0]?.value?.points?.[0]?.customdata;
      if (typeof query === "string" && query) go(cokesim.url(`?${query}`), true);
    },
  });

  window.dashAgGridComponentFunctions = {
    CaseLink: ({ value }) => (value ? React.createElement("a", { href: `./?${value}`, className: "case" }, "Open") : ""),
  };
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches(".ag-cell")) event.target.querySelector("a.case")?.click();
  });
})();
