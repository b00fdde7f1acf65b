/** Turns the HTML files of www/ into the site's pages. */

import temml from 'temml';

/** The parts of the site: where each lies, and its name in the header. */
const PARTS = [
  ['./', 'Simulate'],
  ['reproduce.html', 'Reproduce'],
  ['lessons/', 'Lessons'],
];

/**
 * Turns \( … \) and \[ … \] into MathML.
 * @param {string} html
 */
function typeset(html) {
  return html.replace(/\\\((.+?)\\\)|\\\[(.+?)\\\]/gs, (_, inline, display) =>
    temml.renderToString(inline ?? display, { displayMode: !inline, throwOnError: true }),
  );
}

/**
 * Puts running text into the site's frame. A page `NAME.html`, or one in the folder `NAME`, gets NAME.js and NAME.css.
 * @param {string} name
 * @param {string} text
 * @param {string} root The way from the page to the top of the site.
 */
function frame(name, text, root) {
  const [part] = name.split(/[./]/);
  const [title, summary] = [/<h1>(.*?)<\/h1>/s, /<p class="lead">(.*?)<\/p>/s].map((pattern) =>
    pattern.exec(text)[1].replace(/<.*?>/g, '').replace(/\s+/g, ' ').trim(),
  );
  const links = PARTS.map(([path, label]) => {
    const current = path.startsWith(part) ? ` aria-current="${name.replace('index.html', '') === path ? 'page' : 'true'}"` : '';
    return `<a href="${root}${path}"${current}>${label}</a>`;
  });
  const scripts = text.includes('<sharp-front') ? [part, 'element'] : [part];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <meta name="description" content="${summary}" />
    <title>${title} · sharpfront</title>
    <link rel="icon" href="${root}icon.svg" />
    <link rel="stylesheet" href="${root}site.css" />
    <link rel="stylesheet" href="${root}${part}.css" />
    ${scripts.map((script) => `<script type="module" src="${root}${script}.js"></script>`).join('')}
  </head>
  <body>
    <header class="site-header">
      <a class="brand" href="${root}./"><img src="${root}icon.svg" alt="" width="24" height="24" /><span>sharpfront</span></a>
      <nav aria-label="Site">${links.join('')}</nav>
    </header>
    <main class="prose">
<noscript><p class="card">The solver runs in your browser, so the experiments need JavaScript.</p></noscript>
${typeset(text)}
    </main>
  </body>
</html>
`;
}

/**
 * @param {string} name The path under www/.
 * @param {string} html A whole page, or running text that opens with a heading and a `lead` paragraph.
 */
export function finishPage(name, html) {
  // An embed must not reload, nor store the site on the machine of everyone who scrolls past it.
  if (name === 'embed.html') return html;
  const root = '../'.repeat(name.split('/').length - 1);
  const page = html.startsWith('<!doctype') ? html : frame(name, html, root);
  return page.replace('</head>', `  <script type="module" async src="${root}hosting.js"></script>\n  </head>`);
}
