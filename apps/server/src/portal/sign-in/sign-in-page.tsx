import type { VNode } from 'preact';
import { Page } from '../frame/page.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Field, Form } from '../parts/form.js';

export function SignInPage({ next }: { next?: string }): VNode {
  const { t, site } = useVisit();
  return (
    <Page title={t('Sign in')}>
      <div class="card narrow">
        <h1>{t('Sign in')}</h1>
        <p class="lead">{t('Searching and reading need no account. Sign in to contribute, curate or audit.')}</p>
        {site.hasProvider && (
          <p>
            <a class="button primary" href={urlOf('/sign-in/provider', { next })}>
              {t('Sign in with your organisation')}
            </a>
          </p>
        )}
        <Form action="/sign-in" hidden={{ next }} class="fields">
          <Field
            name="key"
            label={t('Key')}
            type="password"
            required
            hint={t('It begins with hv_. An admin can issue one.')}
          />
          <p>
            <button class="primary">{t('Sign in with a key')}</button>
          </p>
        </Form>
      </div>
    </Page>
  );
}
