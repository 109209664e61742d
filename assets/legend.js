// A curve that was hidden in the legend stays hidden through new figures.
"use strict";

(() => {
  const nameOf = (trace) => trace.legendgroup ?? trace.name;
  const namesOf = (traces) => [...new Set(traces.map(nameOf))];

  // A curve whose name holds a number, such as a depth, gets another name with a slider. Its place tells which it is.
  function formerName(name, names, before) {
    const inItsPlace = before[names.indexOf(name)];
    const wasRenamed = !before.includes(name) && names.length === before.length && !names.includes(inItsPlace);
    return wasRenamed ? inItsPlace : name;
  }

  // The new traces of a plot, with those hidden that are hidden in it now.
  cokesim.withHiddenCurves = (plot, traces) => {
    const drawn = plot.data ?? [];
    const hidden = namesOf(drawn.filter((trace) => trace.visible === "legendonly"));
    const [names, before] = [namesOf(traces), namesOf(drawn)];
    return traces.map((trace) => {
      const isHidden = hidden.includes(formerName(nameOf(trace), names, before));
      return isHidden ? { ...trace, visible: "legendonly" } : { ...trace };
    });
  };
})();
