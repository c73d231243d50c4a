const isDark = matchMedia("(prefers-color-scheme: dark)").matches;

for (const frame of document.querySelectorAll("iframe")) {
  const shade = () => frame.contentDocument?.body?.classList.toggle("dark", isDark);
  frame.addEventListener("load", shade);
  shade();
}

/* Each chart is followed by its figure as JSON. `darker` maps the light theme's colours. */
async function drawCharts(config, darker) {
  const shade = (key, value) =>
    isDark && /color$/.test(key) && typeof value === "string" ? darker[value] ?? value : value;
  for (const node of document.querySelectorAll(".chart")) {
    const { data, layout } = JSON.parse(node.nextElementSibling.textContent, shade);
    await Plotly.newPlot(node, data, layout, config);
    await new Promise((resume) => setTimeout(resume)); // let the page show meanwhile
  }
  document.body.classList.add("drawn");
}
