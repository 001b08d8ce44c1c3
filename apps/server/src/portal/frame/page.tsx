import type { ComponentChildren, VNode } from 'preact';
import { Form } from '../parts/form.js';
import { SearchBox } from '../parts/search-box.js';
import { LANGUAGES } from '../words/words.js';
import { assetUrlOf } from './assets.js';
import { Notices } from './notices.js';
import { urlOf } from './urls.js';
import { PREFERENCES, useVisit } from './visit.js';

interface PageProps {
  readonly title: string;
  readonly head?: ComponentChildren;
  /** Stands beside the main part. */
  readonly side?: ComponentChildren;
  /** For a page that has a larger one. */
  readonly withoutSearchBox?: boolean;
  readonly children: ComponentChildren;
}

export function Page({ title, head, side, withoutSearchBox, children }: PageProps): VNode {
  const { t, theme, site } = useVisit();
  return (
    <html lang={t.language} data-theme={theme}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title === site.name ? title : `${title} · ${site.name}`}</title>
        <link rel="icon" href={assetUrlOf('icon.svg')} />
        <link rel="stylesheet" href={assetUrlOf('portal.css')} />
        <script type="module" src={assetUrlOf('portal.js')} />
        {head}
      </head>
      <body>
        <a class="skip" href="#main">
          {t('Skip to the content')}
        </a>
        <Masthead hasSearchBox={!withoutSearchBox} />
        <div class={side ? 'frame with-side' : 'frame'}>
          {side}
          <main id="main">
            <Notices />
            {children}
          </main>
        </div>
        <Footer />
      </body>
    </html>
  );
}

function Masthead({ hasSearchBox }: { hasSearchBox: boolean }): VNode {
  const { t, site, viewer, here, url } = useVisit();
  const link = (href: string, text: string): VNode => (
    <a href={href} aria-current={url.pathname.startsWith(href) ? 'true' : undefined}>
      {text}
    </a>
  );
  return (
    <header class="masthead">
      <div class="frame">
        <a class="brand" href="/">
          <img src={assetUrlOf('icon.svg')} alt="" width={28} height={28} />
          {site.name}
        </a>
        {hasSearchBox && <SearchBox />}
        <nav aria-label={t('Main')}>
          {link('/search', t('Objects'))}
          {link('/vocabularies', t('Vocabularies'))}
          {link('/query', 'SPARQL')}
          {viewer && link('/console', t('Console'))}
          {viewer ? (
            <Form action="/sign-out">
              <button class="plain">{t('Sign out')}</button>
            </Form>
          ) : (
            <a href={urlOf('/sign-in', { next: here.startsWith('/sign-in') ? undefined : here })} rel="nofollow">
              {t('Sign in')}
            </a>
          )}
        </nav>
      </div>
    </header>
  );
}

function Footer(): VNode {
  const { t, theme, here: next } = useVisit();
  return (
    <footer class="footer">
      <div class="frame">
        <nav aria-label={t('For programs')}>
          <a href="/docs">API</a>
          <a href="/dumps">{t('Open data')}</a>
          <a href="/oai?verb=Identify">OAI-PMH</a>
        </nav>
        <nav aria-label={t('Language')}>
          {PREFERENCES.language.map((language) => (
            <a
              href={urlOf('/preferences', { language, next })}
              lang={language}
              rel="nofollow"
              aria-current={language === t.language || undefined}
            >
              {LANGUAGES[language]}
            </a>
          ))}
        </nav>
        <nav aria-label={t('Appearance')}>
          {PREFERENCES.theme.map((each) => (
            <a
              href={urlOf('/preferences', { theme: each, next })}
              rel="nofollow"
              aria-current={each === theme || undefined}
            >
              {t(({ auto: 'Automatic', light: 'Light', dark: 'Dark' } as const)[each])}
            </a>
          ))}
        </nav>
      </div>
    </footer>
  );
}
