import type { VNode } from 'preact';
import { TOKEN_FIELD } from '../frame/forgery.js';
import { Page } from '../frame/page.js';
import { useVisit } from '../frame/visit.js';
import { Form, Hidden } from '../parts/form.js';

/** Holds what was typed into a form whose session has ended, until it can be sent in a new one. */
export function ResendPage(): VNode {
  const { t, url, form, viewer } = useVisit();
  return (
    <Page title={t('Nothing has been saved yet')}>
      <div class="card narrow">
        <h1>{t('Nothing has been saved yet')}</h1>
        <p>
          {t(
            viewer
              ? 'The form was opened in an earlier session. What you typed is kept on this page.'
              : 'Your session has ended. What you typed is kept on this page.',
          )}
        </p>
        <Form action={url.pathname + url.search} class="actions">
          {form.fields.map(([name, value]) => name !== TOKEN_FIELD && <Hidden values={{ [name]: value }} />)}
          {!viewer && (
            <a class="button primary" href="/sign-in" target="_blank">
              {t('Sign in, in a new tab')}
            </a>
          )}
          <button class={viewer && 'primary'}>{t('Send it again')}</button>
        </Form>
      </div>
    </Page>
  );
}
