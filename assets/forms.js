// Keeps a form's fields, sliders and store in step. The store is in °C; boxes show the user's unit.
"use strict";

(() => {
  const SCALES = { "°C": { k: [1, 273.15], f: [1.8, 32] }, K: { f: [1.8, 0] } };
  const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d{1,2})?$/i;
  const tidy = (number) => Number(number.toPrecision(12));
  const scale = (id, unit) => SCALES[id.unit]?.[unit] ?? [1, 0];

  function shown(value, id, unit) {
    const [factor, offset] = scale(id, unit);
    return typeof value === "number" ? String(tidy(value * factor + offset)) : (value ?? "");
  }

  // What is not a number stays text, for the server to explain.
  function stored(text, id, unit) {
    const [factor, offset] = scale(id, unit);
    const trimmed = String(text ?? "").trim();
    return NUMBER.test(trimmed) ? tidy((Number(trimmed.replace(",", ".")) - offset) / factor) : trimmed;
  }

  // Preheat above 100 °C dries the charge. The store keeps the moisture, so it comes back.
  const inEffect = (values, name) => (name === "moisture_pct" && values.charge_temperature_c > 100 ? 0 : values[name]);

  cokesim.provide("forms", {
    sync(_fields, _sliders, loaded, unit, previous) {
      const { no_update, callback_context: context } = window.dash_clientside;
      const [fields, sliders] = context.inputs_list;
      const changed = (input) => context.triggered.some(({ prop_id }) => prop_id === `${JSON.stringify(input.id, Object.keys(input.id).sort())}.${input.property}`);
      const values = { ...previous, ...(changed(context.inputs_list[2]) ? loaded : {}) };
      if (!Object.keys(values).length) throw window.dash_clientside.PreventUpdate;

      for (const field of fields) {
        if (changed(field) && field.value !== undefined) values[field.id.field] = stored(field.value, field.id, unit);
      }
      for (const slider of sliders) {
        if (changed(slider) && typeof slider.value === "number") values[slider.id.slider] = tidy(slider.value);
      }
      const update = (input, value) => (input.value === value ? no_update : value);
      return [
        JSON.stringify(values) === JSON.stringify(previous) ? no_update : values,
        fields.map((field) => update(field, shown(inEffect(values, field.id.field), field.id, unit))),
        sliders.map((slider) => {
          const value = inEffect(values, slider.id.slider);
          return typeof value === "number" ? update(slider, value) : no_update;
        }),
      ];
    },
  });
})();
