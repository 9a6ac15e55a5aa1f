// The controls look up what the package worked out. An area's job change is the elasticity times a stored sum.
const briefs = [...document.querySelectorAll(".brief")];
for (const brief of briefs) {
  const one = selector => brief.querySelector(selector), all = selector => [...brief.querySelectorAll(selector)];
  const { start, levels, elasticities, jobs, map } = JSON.parse(one("script").textContent);
  const sliders = all(".controls input"), figure = one(".map"), tip = one(".tip"), marks = all(".mark");
  const shaded = map.kind === "shades";
  let pointed = null;

  const write = (value, options) => value.toLocaleString("en-US", options).replace("-", "−");
  const about = (value, signDisplay) => Math.abs(value) >= 999500
    ? `${write(value.toPrecision(3) / 1e6, { minimumFractionDigits: 1, maximumFractionDigits: 1, signDisplay })} million`
    : write(+value.toPrecision(3), { maximumFractionDigits: 0, signDisplay });
  const money = value => "$" + write(value, value < 1e6 ? { maximumFractionDigits: 0 }
    : { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 3 });
  const change = area => elasticities[sliders[1].value].value * map.logs[area][sliders[0].value];

  function figures(area) {
    const at = name => map[name][area][sliders[0].value];
    return [
      map.names[area],
      `${about(at("affected"))} residents get a raise${shaded ? ` (${at("share").toFixed(0)}%)` : ""}`,
      `$${at("hourly").toFixed(2)} an hour; ${money(at("total"))} a year`,
      `Jobs: ${about(change(area), "exceptZero")}`,
    ];
  }

  function plotted(area) {
    const raises = figure.dataset.mode === "raises";
    if (raises) return map[shaded ? "share" : "affected"][area][sliders[0].value];
    return shaded ? 100 * change(area) / map.jobs[area] : change(area);
  }

  function show() {
    const [level, elasticity] = sliders.map(slider => +slider.value), mode = figure.dataset.mode;
    const [change, range] = jobs[level][elasticity];
    const now = { ...levels[level], ...elasticities[elasticity], change, range };
    for (const text of all("[data-show]")) text.textContent = now[text.dataset.show];
    for (const slider of sliders) slider.setAttribute("aria-valuetext", now[slider.name]);
    brief.classList.toggle("moved", level !== start[0] || elasticity !== start[1]);
    figure.classList.toggle("losses", mode === "jobs" && now.value < 0);
    for (const button of all(".modes button")) button.setAttribute("aria-pressed", button.value === mode);

    const shade = value => Math.min(Math.ceil(Math.abs(value) / map.step[mode]), 5);
    for (const mark of marks) {
      const size = Math.abs(plotted(mark.dataset.area)), part = size / map.full[mode];
      if (shaded) mark.dataset.shade = shade(size);
      else if (map.kind === "circles") mark.setAttribute("r", map.radius * Math.sqrt(part));
      else mark.setAttribute("width", Math.min(0.6 * part, 0.95) * mark.ownerSVGElement.viewBox.baseVal.width);
      mark.setAttribute("aria-label", figures(mark.dataset.area).join(". "));
    }
    const signed = mode === "jobs" ? "exceptZero" : "auto", sign = mode === "jobs" && now.value < 0 ? -1 : 1;
    const percent = (value, digits) => `${write(value, { maximumFractionDigits: digits, signDisplay: signed })}%`;
    for (const label of all("[data-label]")) {
      const value = plotted(label.dataset.label);
      if (shaded) label.parentNode.dataset.shade = shade(value);
      label.textContent = shaded ? percent(value, mode === "jobs" ? 2 : 0) : about(value, signed);
    }
    all(".key [data-shade]").forEach((key, index) => key.textContent = percent(sign * index * map.step[mode], 4));
    point(pointed);
  }

  function point(target) {
    pointed = target?.closest("[data-area]") ?? null;
    const area = pointed?.dataset.area;
    for (const shape of all("[data-area]")) shape.classList.toggle("pointed", shape.dataset.area === area);
    const line = textContent => Object.assign(document.createElement("div"), { textContent });
    tip.replaceChildren(...(pointed ? figures(area).map(line) : []));
    if (!pointed) return;
    const box = (marks.find(mark => mark.dataset.area === area) ?? pointed).getBoundingClientRect();
    const frame = figure.getBoundingClientRect(), within = (value, most) => `${Math.max(0, Math.min(value, most))}px`;
    const above = box.top - frame.top - tip.offsetHeight - 6;
    tip.style.left = within(box.left + box.width / 2 - frame.left - tip.offsetWidth / 2, frame.width - tip.offsetWidth);
    tip.style.top = within(above > 0 ? above : box.bottom - frame.top + 6, frame.height - tip.offsetHeight);
  }

  function view(mode) {
    figure.dataset.mode = mode;
    show();
  }

  sliders[0].oninput = show;
  sliders[1].oninput = () => view("jobs");
  one(".reset").onclick = () => {
    sliders.forEach((slider, index) => slider.value = start[index]);
    sliders[0].focus();
    view("raises");
  };
  for (const button of all(".modes button")) button.onclick = () => view(button.value);
  for (const button of all("[data-choose]")) {
    button.disabled = false;
    button.onclick = () => {
      briefs.forEach((other, index) => other.hidden = index !== +button.dataset.choose);
      briefs[button.dataset.choose].querySelector(".chosen button").focus();
    };
  }

  // Tab reaches the ten largest areas, and the arrow keys all of them.
  marks.forEach((mark, index) => mark.tabIndex = index < 10 ? 0 : -1);
  for (const type of ["pointerover", "click", "focusin"]) figure.addEventListener(type, event => point(event.target));
  figure.addEventListener("focusout", () => point(null));
  figure.onpointerleave = event => event.pointerType === "touch" || point(null);
  figure.onkeydown = event => {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key], at = marks.indexOf(event.target);
    if (event.key === "Escape") point(null);
    if (!step || at < 0) return;
    event.preventDefault();
    marks.at((at + step) % marks.length).focus();
  };
  for (const control of all(".controls, .modes")) control.hidden = false;
}
