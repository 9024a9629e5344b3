// Reading the static search index. Words are cut and spread over files exactly as the build does
// it (src/generate/search/), so a query fetches only the files that can hold its words.

/** @typedef {{url: string, title: string, trail: string}} SearchPage */

class SearchIndex {
  static UNSPACED = "\\u0e00-\\u0eff\\u3040-\\u30ff\\u3400-\\u9fff\\uf900-\\ufaff";
  static LONGEST_WORD = 24;
  static KEY_LENGTH = 3;

  /** @param {string} folder The address of the index, ending in a slash. */
  constructor(folder) {
    this.folder = folder;
    /** @type {Map<string, Promise<any>>} */
    this.files = new Map();
  }

  /**
   * Lower case, without accents.
   * @param {string} text
   * @returns {string}
   */
  static fold(text) {
    return text.normalize("NFD").replace(/[\u0300-\u036f\u3099\u309a]/g, "").toLowerCase();
  }

  /**
   * Scripts that are written without spaces are searched by pairs of characters.
   * @param {string} query
   * @returns {string[]}
   */
  static words(query) {
    const runs = SearchIndex.fold(query).match(/[\p{Alphabetic}\p{N}]+/gu) ?? [];
    const script = new RegExp(`[${SearchIndex.UNSPACED}]+|[^${SearchIndex.UNSPACED}]+`, "g");
    const unspaced = new RegExp(`^[${SearchIndex.UNSPACED}]`);
    const words = runs.flatMap((run) => run.match(script) ?? []).flatMap((word) => {
      const letters = Array.from(word);
      if (!unspaced.test(word) || letters.length < 2) return letters.slice(0, SearchIndex.LONGEST_WORD).join("");
      return letters.slice(1).map((letter, index) => letters[index] + letter);
    });
    return Array.from(new Set(words));
  }

  /**
   * A word without its English ending, so that "bundles" finds "bundle" and "bundling".
   * @param {string} word
   * @returns {string}
   */
  static stem(word) {
    return word.replace(/(?<=[a-z]{4})(ing|ed|es|s)$/, "");
  }

  /**
   * @param {string} name
   * @returns {Promise<any>}
   */
  file(name) {
    let file = this.files.get(name);
    if (!file) {
      file = fetch(`${this.folder}${name}.json`, { cache: "no-cache" }).then((response) => response.json());
      file.catch(() => this.files.delete(name));
      this.files.set(name, file);
    }
    return file;
  }

  /**
   * The score of each page that has `word`, or a word that starts with its stem.
   * @param {string} word
   * @returns {Promise<Map<number, number>>}
   */
  async scores(word) {
    const { shards, pages } = await this.file("index");
    const key = Array.from(word).slice(0, SearchIndex.KEY_LENGTH);
    const hash = key.reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 65521, 0);
    /** @type {Record<string, number[]>} */
    const terms = await this.file(`words-${hash % shards}`);
    const complete = shards === 1 || key.length === SearchIndex.KEY_LENGTH;
    const stem = SearchIndex.stem(word);
    /** @type {Map<number, number>} */
    const scores = new Map();
    for (const [term, postings] of Object.entries(terms)) {
      if (term !== word && !(complete && term.startsWith(stem))) continue;
      const closeness = term === word ? 1 : 0.3 + (0.5 * stem.length) / term.length;
      // Postings alternate: the distance from the page before, then the word's weight there.
      for (let at = 0, page = 0; at < postings.length; at += 2) {
        page += postings[at];
        scores.set(page, Math.max(scores.get(page) ?? 0, postings[at + 1] * closeness));
      }
    }
    const rarity = Math.log(1 + pages / scores.size);
    scores.forEach((score, page) => scores.set(page, score * rarity));
    return scores;
  }

  /**
   * The numbers of the pages that have every word, best first.
   * @param {string[]} words
   * @returns {Promise<number[]>}
   */
  async find(words) {
    const all = await Promise.all(words.map((word) => this.scores(word)));
    // A short word that is still being typed must not empty the list.
    if (all.length > 1 && !all.at(-1)?.size && words[words.length - 1].length < SearchIndex.KEY_LENGTH) all.pop();
    const pages = Array.from(all[0]?.keys() ?? []).filter((page) => all.every((scores) => scores.has(page)));
    const ranked = pages.map((page) => [page, all.reduce((sum, scores) => sum + (scores.get(page) ?? 0), 0)]);
    return ranked.sort((a, b) => b[1] - a[1]).map(([page]) => page);
  }

  /**
   * @param {number} number
   * @returns {Promise<SearchPage>}
   */
  async page(number) {
    const { pagesPerFile } = await this.file("index");
    const [url, title, trail] = (await this.file(`pages-${Math.floor(number / pagesPerFile)}`))[number % pagesPerFile];
    return { url, title, trail };
  }
}
