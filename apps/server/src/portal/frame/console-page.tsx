import type { ComponentChildren, VNode } from 'preact';
import { type Role, ROLES } from '#libs/vault';
import type { Phrase } from '../words/words.js';
import { Page } from './page.js';
import { useVisit } from './visit.js';

interface Section {
  readonly path: string;
  readonly name: Phrase;
  readonly purpose: Phrase;
  readonly roles: readonly Role[];
}

const ADMIN = ['admin'] as const;
const AUDITORS = ['admin', 'archivist'] as const;
const INSIDERS = [...AUDITORS, 'curator', 'integrator'] as const;

const section = (name: string, roles: readonly Role[], title: Phrase, purpose: Phrase): Section => ({
  path: `/console/${name}`,
  name: title,
  purpose,
  roles,
});

/** What each role is offered. It is the routes that decide who gets in. */
const SECTIONS: readonly Section[] = [
  section('review', ROLES, 'Review', 'Contributions and proposals, and what became of them.'),
  section('imports', INSIDERS, 'Imports', 'Bring in a file, read its report, or undo it.'),
  section('quality', INSIDERS, 'Quality', 'How complete the descriptions are, and what looks wrong.'),
  section('events', AUDITORS, 'Events', 'Search and export the history of the whole vault.'),
  section('verify', AUDITORS, 'Verification', 'Check every hash, and take a seal.'),
  section('formats', ADMIN, 'Formats', 'Give held records a schema, and bring them into search.'),
  section('projections', AUDITORS, 'Projections', 'The state of each view, and its replay.'),
  section('institutions', ADMIN, 'Institutions', 'Who provides objects.'),
  section('keys', ADMIN, 'Keys', 'Who may do what.'),
  section('windows', ADMIN, 'Import windows', 'Who may push records, when and from where.'),
  section('sources', ADMIN, 'Harvest sources', 'Repositories that are fetched by OAI-PMH.'),
  section('vocabularies', ADMIN, 'Vocabularies', 'Lists of people, places and concepts.'),
];

export const sectionsFor = (role?: Role): Section[] => SECTIONS.filter(({ roles }) => role && roles.includes(role));

interface ConsolePageProps {
  readonly title: string;
  readonly lead?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function ConsolePage({ title, lead, actions, children }: ConsolePageProps): VNode {
  const { t, viewer, url } = useVisit();
  const sections = sectionsFor(viewer?.role);
  const current = sections.find(({ path }) => url.pathname.startsWith(path));
  const side = (
    <nav class="sections" aria-label={t('Console')}>
      {sections.map((each) => (
        <a href={each.path} aria-current={each === current ? 'page' : undefined}>
          {t(each.name)}
        </a>
      ))}
    </nav>
  );
  const purpose = lead ?? (current && t(current.name) === title && t(current.purpose));
  return (
    <Page title={title} side={side}>
      <header class="heading">
        <div>
          <h1>{title}</h1>
          {purpose && <p class="lead">{purpose}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </header>
      {children}
    </Page>
  );
}
