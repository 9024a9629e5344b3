// Turns a group of titled boxes into tabs. Groups with one `data-group` switch together.
(() => {
  /**
   * @param {Element} group
   * @param {(button: Element) => boolean} isWanted
   * @returns {void}
   */
  function select(group, isWanted) {
    const buttons = Array.from(group.querySelectorAll(":scope > .tab-bar > button"));
    const chosen = buttons.findIndex(isWanted);
    if (chosen < 0) return;
    buttons.forEach((button, index) => {
      button.ariaSelected = String(index === chosen);
      button.setAttribute("tabindex", index === chosen ? "0" : "-1");
    });
    group.querySelectorAll(":scope > .tab").forEach((tab, index) => tab.classList.toggle("selected", index === chosen));
  }

  /**
   * @param {HTMLElement} group
   * @param {HTMLElement} button
   * @returns {void}
   */
  function choose(group, button) {
    const { top } = button.getBoundingClientRect();
    for (const other of groups.filter((other) => group.dataset.group && other.dataset.group === group.dataset.group)) {
      select(other, (twin) => twin.textContent === button.textContent);
    }
    select(group, (own) => own === button);
    // Groups further up may have changed their height.
    scrollBy(0, button.getBoundingClientRect().top - top);
    button.focus();
  }

  /** @type {HTMLElement[]} */
  const groups = Array.from(document.querySelectorAll(".prose .tabs"));
  for (const group of groups) {
    const tabs = Array.from(group.querySelectorAll(":scope > .tab"));
    const bar = Object.assign(document.createElement("div"), { className: "tab-bar", role: "tablist" });
    const buttons = tabs.map((tab) => {
      const title = tab.querySelector(":scope > .tab-title")?.textContent;
      Object.assign(tab, { role: "tabpanel", ariaLabel: title });
      return Object.assign(document.createElement("button"), { type: "button", role: "tab", textContent: title });
    });
    buttons.forEach((button, index) => {
      button.addEventListener("click", () => choose(group, button));
      button.addEventListener("keydown", (event) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        if (!step) return;
        event.preventDefault();
        choose(group, buttons[(index + step + buttons.length) % buttons.length]);
      });
    });
    bar.append(...buttons);
    tabs[0]?.before(bar);
    select(group, () => true);
  }

  // A link may lead into a tab that is not showing.
  /** @returns {void} */
  function revealTarget() {
    const target = document.getElementById(new URLSearchParams(`id=${location.hash.slice(1)}`).get("id") ?? "");
    for (let tab = target?.closest(".tabs > .tab"); tab?.parentElement; tab = tab.parentElement.closest(".tabs > .tab")) {
      const title = tab.ariaLabel;
      select(tab.parentElement, (button) => button.textContent === title);
      target?.scrollIntoView();
    }
  }
  addEventListener("hashchange", revealTarget);
  revealTarget();
})();
