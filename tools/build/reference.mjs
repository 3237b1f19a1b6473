// Lays out docs/reference.md: the elements from their manifest, and then the exports of each entry.

const KINDS = { class: 'Classes', function: 'Functions', constant: 'Constants', type: 'Types' };

export const membersOf = (element, kind) =>
  element.members.filter((member) => member.kind === kind && !member.static);

const exportNamed = (wanted, api) =>
  api.flatMap(({ own }) => own).find(({ name }) => name === wanted);

const code = (text) => (!text ? '' : text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);
const fenced = (example) => `\`\`\`js\n${example}\n\`\`\``;
const declared = (lines) => `\`\`\`ts\n${lines.join('\n')}\n\`\`\``;

function table(head, entries = [], cells) {
  if (entries.length === 0) return '';
  const cell = (text = '') => text.replaceAll('|', '\\|').replace(/\s*\n\s*/g, ' ');
  const row = (texts) => `| ${texts.map(cell).join(' | ')} |`;
  const described = entries.some(({ description }) => description);
  const rows = entries.map((entry) => [...cells(entry), ...(described ? [entry.description] : [])]);
  const heads = described ? [...head, 'Description'] : head;
  return [heads, heads.map(() => '-'), ...rows].map(row).join('\n');
}

function titledTable(title, ...rest) {
  const text = table(...rest);
  return text && `### ${title}\n\n${text}`;
}

function examplesOf(members = [], level) {
  const parts = members.flatMap(({ name, examples }) =>
    examples.length > 0 ? [`${code(name)}:`, ...examples.map(fenced)] : [],
  );
  return parts.length > 0 ? [`${level} Examples`, ...parts].join('\n\n') : '';
}

function signature({ name, parameters = [] }) {
  const texts = parameters.map((each) =>
    each.default
      ? `${each.name} = ${each.default}`
      : `${each.name}${each.optional ? '?' : ''}: ${each.type.text}`,
  );
  return `${name}(${texts.join(', ')})`;
}

function elementSection(element, api) {
  const exported = exportNamed(element.name, api);
  const { tagName, name, entry, description, attributes } = element;
  const typed = (each) => [code(each.name), code(each.type.text)];
  const named = (write) => (each) => [write(each.name)];
  // A property that only reflects an attribute is in that attribute's row.
  const fields = membersOf(element, 'field').filter(
    (field) => !field.attribute || /^(width|height|paused)$/.test(field.name),
  );
  return [
    `## \`<${tagName}>\``,
    `${description} The class is \`${name}\`, from \`moz-elements/${entry}\`.`,
    ...exported.examples.map(fenced),
    titledTable('Attributes', ['Attribute', 'Type', 'Property'], attributes, (each) => [
      ...typed(each),
      code(each.fieldName),
    ]),
    titledTable('Properties', ['Property', 'Type'], fields, (each) => [
      code(each.name) + (each.readonly ? ' (read-only)' : ''),
      code(each.default ?? each.type.text),
    ]),
    titledTable('Methods', ['Method', 'Returns'], membersOf(element, 'method'), (each) => [
      code(signature(each)),
      code(each.return.type.text.replace(/^void$/, '')),
    ]),
    titledTable('Events', ['Event', 'Type'], element.events, typed),
    titledTable(
      'Slots',
      ['Slot'],
      element.slots,
      named((slot) => code(slot) || 'default'),
    ),
    titledTable(
      'Parts',
      ['Part'],
      element.cssParts,
      named((part) => code(`::part(${part})`)),
    ),
    titledTable(
      'States',
      ['State'],
      element.cssStates,
      named((state) => code(`:state(${state})`)),
    ),
    titledTable('CSS properties', ['Property'], element.cssProperties, named(code)),
    examplesOf(exported.members, '###'),
  ].join('\n\n');
}

/** The kind keeps apart the anchors of names that differ only in case. */
const headingOf = ({ name, kind }) => `${code(name)} (${kind})`;

function exportSection({ name, kind, description, examples, bases, definition, ...rest }) {
  const { signatures = [], members = [] } = rest;
  const calls = signatures.map(({ call, returns }) => (returns ? `${call}: ${returns}` : call));
  // Every field of a plain record is read-only, so that is worth saying only of a class.
  const property = (each) => [
    code(each.name + (each.optional ? '?' : '')) +
      (each.readonly && kind === 'class' ? ' (read-only)' : ''),
    code(each.type),
  ];
  const methods = members.flatMap(({ signatures: overloads = [], description }) =>
    overloads.map((each, index) => ({ ...each, description: index === 0 ? description : '' })),
  );
  return [
    `### ${headingOf({ name, kind })}`,
    calls.length > 0 || definition ? declared(definition ? [definition] : calls) : '',
    description,
    bases?.length > 0 ? `It also has the members of ${bases.map(code).join(' and ')}.` : '',
    ...examples.map(fenced),
    table(
      ['Property', 'Type'],
      members.filter(({ type }) => type),
      property,
    ),
    table(['Method', 'Returns'], methods, ({ call, returns }) => [
      code(call),
      code(returns.replace(/^void$/, '')),
    ]),
    examplesOf(members, '####'),
  ].join('\n\n');
}

const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const linkTo = (title, heading = title) => `[${code(title)}](#${anchorOf(heading)})`;

function entrySection({ name, own, shares }, elements, api) {
  const tagOf = (each) => elements.find((element) => element.name === each)?.tagName;
  const links = (names) =>
    names.map((each) => linkTo(each, tagOf(each) ?? headingOf(exportNamed(each, api)))).join(', ');
  const groups = Object.entries(KINDS)
    .map(([kind, title]) => [title, own.filter((each) => each.kind === kind)])
    .filter(([, group]) => group.length > 0);
  const index = groups.map(
    ([title, group]) => `- **${title}:** ${links(group.map((each) => each.name))}`,
  );
  if (own.length + shares.length === 0)
    index.push(
      'It exports nothing. Importing it adds [a part](size.md#the-core-entry) to `<layer-view>`.',
    );
  if (shares.length > 0) index.push(`- **Exported here, and described above:** ${links(shares)}`);
  const sections = groups.flatMap(([, group]) => group.filter((each) => !tagOf(each.name)));
  return [`## ${code(name)}`, index.join('\n'), ...sections.map(exportSection)].join('\n\n');
}

/** `elements` are the manifest's declarations, and `api` is what `readPublicApi` gives. */
export function referenceOf(elements, api) {
  return [
    '# Reference',
    `The elements: ${elements.map(({ tagName }) => linkTo(`<${tagName}>`)).join(', ')}.`,
    `The entries: ${api.map(({ name }) => linkTo(name)).join(', ')}.`,
    'The main entry, `moz-elements`, exports the names of the first two and defines no element. ' +
      '`moz-elements/react` wraps each element in [a component of the same name](install.md#react).',
    ...elements.map((element) => elementSection(element, api)),
    ...api.map((entry) => entrySection(entry, elements, api)),
  ].join('\n\n');
}
