// Narrows the cases to the checks that the search box and the filters choose. Without it, all are shown.
addEventListener("DOMContentLoaded", () => {
  const form = document.getElementById("filters");
  const sections = [...document.querySelectorAll("section[data-source]")];

  function apply() {
    const wanted = Object.fromEntries(new FormData(form));
    const words = wanted.search.toLowerCase().split(/\s+/).filter(Boolean);
    const narrowed = Object.values(wanted).some(Boolean);
    let checks = 0, cases = 0;
    for (const section of sections) {
      const heading = (section.children[0].textContent + " " + section.children[1].textContent).toLowerCase();
      const notes = [...section.querySelectorAll(".notes li")].map((note) => note.textContent);
      let shown = 0;
      for (const row of section.querySelectorAll("tr[data-verdict]")) {
        const own = [...row.querySelectorAll("sup")].map((mark) => notes[mark.textContent - 1]);
        const text = [heading, ...[...row.cells].map((cell) => cell.textContent), ...own].join(" ").toLowerCase();
        row.hidden = !(
          (!wanted.verdict || row.dataset.verdict.split(" ").includes(wanted.verdict)) &&
          (!wanted.kind || row.dataset.kind === wanted.kind) &&
          (!wanted.source || section.dataset.source === wanted.source) &&
          (!wanted.method || row.dataset.method === wanted.method) &&
          (!wanted.quantity || row.dataset.quantity === wanted.quantity) &&
          words.every((word) => text.includes(word))
        );
        shown += row.hidden ? 0 : 1;
      }
      section.hidden = shown === 0;
      if (narrowed) section.querySelector(".checks").open = true;
      checks += shown;
      cases += shown ? 1 : 0;
    }
    document.getElementById("contents").hidden = narrowed;
    form.querySelector("output").textContent = `Checks: ${checks}. Cases: ${cases}.`;
  }

  function choose(values) {
    form.reset();
    for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
    apply();
  }

  form.hidden = false;
  form.addEventListener("input", apply);
  form.addEventListener("change", apply);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.querySelector("button").addEventListener("click", () => choose({}));
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (link?.dataset.quantity) {
      event.preventDefault();
      choose(link.dataset);
      document.getElementById("cases").scrollIntoView();
    } else if (link?.hash && document.getElementById(link.hash.slice(1))?.hidden) {
      choose({});
    }
  });
  addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((one) => (one.open = true)));
});
