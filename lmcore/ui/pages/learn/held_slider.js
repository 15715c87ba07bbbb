// Streamlit hears of a slider only when it is let go. Until then this shows the scene for where the thumb stands.
export default function ({ data }) {
  const within = (key, selector) => document.querySelector(`.st-key-${key} ${selector}`);

  function draw(key, { traces, values, layout }) {
    const chart = within(key, ".js-plotly-plot");
    // Plotly keeps and alters what it is given, so it gets copies.
    if (chart?.data) window.Plotly?.update(chart, structuredClone(values), structuredClone(layout), traces);
  }

  function write(phrases) {
    const sentence = within(data.finding, "p");
    if (!sentence) return;
    // React owns these nodes, so their text may change but they must stay.
    const walker = document.createTreeWalker(sentence, NodeFilter.SHOW_TEXT);
    const nodes = [];
    while (walker.nextNode()) nodes.push(walker.currentNode);
    if (nodes.length === phrases.length) nodes.forEach((node, place) => (node.nodeValue = phrases[place]));
  }

  const observer = new MutationObserver((changes) => {
    const thumb = within(data.slider, "input[type=range]");
    const change = changes.find(({ target }) => target === thumb);
    const setting = thumb?.getAttribute("aria-valuetext");
    if (!change || change.oldValue === setting || !data.frames[setting]) return;
    Object.entries(data.frames[setting].charts).forEach(([key, update]) => draw(key, update));
    write(data.frames[setting].phrases);
  });
  observer.observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext"], attributeOldValue: true });
  return () => observer.disconnect();
}
