// A page carries only the part of the navigation around it. The rest comes from one shared file,
// which maps the id of each list to the HTML of its rows.
(() => {
  const sidebar = document.getElementById("sidebar");
  if (!sidebar) return;
  const { navigation = "", toggle = "", more = "" } = sidebar.dataset;
  const ROWS_AT_ONCE = 200;

  /** @type {Promise<Record<string, string[]>> | undefined} */
  let lists;

  /**
   * @param {string} id
   * @returns {Promise<string[]>}
   */
  async function rowsOf(id) {
    lists ??= fetch(navigation, { cache: "no-cache" }).then((response) => response.json());
    try {
      return (await lists)[id] ?? [];
    } catch {
      lists = undefined;
      return [];
    }
  }

  /**
   * @param {ParentNode} scope
   * @returns {void}
   */
  function addToggles(scope) {
    for (const branch of scope.querySelectorAll("li.branch")) {
      const button = document.createElement("button");
      const label = branch.firstElementChild;
      button.type = "button";
      button.ariaLabel = `${label?.textContent}: ${toggle}`;
      button.ariaExpanded = String(branch.classList.contains("open"));
      label?.after(button);
    }
  }

  /**
   * Rows `from` to `to` of a list, with a row that stands for any that do not fit.
   * @param {string[]} rows
   * @param {number} from
   * @param {number} to
   * @param {boolean} upwards Whether the rows nearest `to` matter most.
   * @returns {DocumentFragment}
   */
  function fragmentOf(rows, from, to, upwards) {
    const start = upwards ? Math.max(from, to - ROWS_AT_ONCE) : from;
    const end = Math.min(to, start + ROWS_AT_ONCE);
    const template = document.createElement("template");
    template.innerHTML = rows.slice(start, end).join("");
    addToggles(template.content);
    if (start > from) template.content.prepend(moreRow(from, start));
    if (end < to) template.content.append(moreRow(end, to));
    return template.content;
  }

  /**
   * @param {number} from
   * @param {number} to
   * @returns {HTMLLIElement}
   */
  function moreRow(from, to) {
    const row = document.createElement("li");
    const link = row.appendChild(document.createElement("a"));
    row.className = "more";
    Object.assign(row.dataset, { from, to });
    link.href = "#";
    link.textContent = more.replace("{count}", String(to - from));
    return row;
  }

  /**
   * @param {HTMLElement} row
   * @returns {Promise<void>}
   */
  async function showMore(row) {
    const link = row.querySelector("a");
    const rows = await rowsOf(row.closest("[data-list]")?.getAttribute("data-list") ?? "");
    if (!rows.length) return location.assign(link?.href ?? "");
    const upwards = !row.previousElementSibling && !!row.nextElementSibling;
    const fragment = fragmentOf(rows, Number(row.dataset.from), Number(row.dataset.to), upwards);
    const nearest = upwards ? fragment.lastElementChild : fragment.firstElementChild;
    row.replaceWith(fragment);
    nearest?.querySelector("a")?.focus();
  }

  /**
   * @param {HTMLElement} branch
   * @returns {Promise<void>}
   */
  async function toggleBranch(branch) {
    const open = branch.classList.toggle("open");
    branch.querySelector("button")?.setAttribute("aria-expanded", String(open));
    if (!open || branch.querySelector(":scope > ul:not(.stub)")) return;
    const rows = await rowsOf(branch.dataset.list ?? "");
    if (!rows.length) return;
    const list = document.createElement("ul");
    list.append(fragmentOf(rows, 0, rows.length, false));
    branch.querySelector(":scope > ul")?.remove();
    branch.append(list);
  }

  addToggles(sidebar);
  sidebar.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    const row = target.closest("li");
    if (row?.matches(".more")) {
      event.preventDefault();
      showMore(row);
    } else if (row?.matches(".branch") && target.closest("button, li > span")) {
      toggleBranch(row);
    }
  });

  // The list stays where the reader left it, unless that would hide the current page.
  const scroller = sidebar.querySelector(".sidebar-main") ?? sidebar;
  /** @returns {void} */
  function revealCurrent() {
    const current = scroller.querySelector("[aria-current]")?.getBoundingClientRect();
    const view = scroller.getBoundingClientRect();
    if (current && (current.top < view.top || current.bottom > view.bottom)) {
      scroller.scrollTop += current.top - view.top - view.height / 3;
    }
  }
  try {
    scroller.scrollTop = Number(sessionStorage.getItem("sidebar"));
    addEventListener("pagehide", () => sessionStorage.setItem("sidebar", String(scroller.scrollTop)));
  } catch {
    // Without storage the list starts at the current page.
  }
  revealCurrent();
  sidebar.addEventListener("toggle", revealCurrent);
})();
