// Turns the pages of docs/ into HTML for the workbench's Help, while the page is being built.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Marked } from 'marked';

/** @param {string} text */
function escaped(text) {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * The anchor that GitHub gives a heading, so that links work in both places.
 * @param {string} heading
 */
function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

/**
 * A link to another page becomes `#help/PAGE/HEADING`. One to any other file of the repository is left as its text.
 * @param {string} page
 * @param {string} markdown
 * @returns {string}
 */
export function manualHtml(page, markdown) {
  const marked = new Marked({
    renderer: {
      html: ({ text }) => escaped(text),
      image: () => '',
      heading({ tokens, depth, text }) {
        return `<h${depth + 1} data-anchor="${escaped(anchorOf(text))}">${this.parser.parseInline(tokens)}</h${depth + 1}>\n`;
      },
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        if (/^https?:/.test(href)) return `<a href="${escaped(href)}" target="_blank" rel="noreferrer">${text}</a>`;
        const target = /^(?:([\w-]+)\.md)?(?:#(.*))?$/.exec(href);
        return target
          ? `<a href="#help/${target[1] ?? page}${target[2] ? `/${escaped(target[2])}` : ''}">${text}</a>`
          : text;
      },
    },
  });
  return marked.parse(markdown, { async: false });
}

/**
 * Lets the page import `docs/NAME.md?html`.
 * @returns {import('vite').Plugin}
 */
export function manual() {
  return {
    name: 'manual',
    enforce: 'pre',
    load(id) {
      if (!id.endsWith('.md?html')) return undefined;
      const path = id.slice(0, -'?html'.length);
      return `export default ${JSON.stringify(manualHtml(basename(path, '.md'), readFileSync(path, 'utf8')))};`;
    },
  };
}
