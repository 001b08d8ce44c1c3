import { expect, it } from 'vitest';
import { ok } from '#test/http';
import { sharedVault } from '#test/vault';

const vault = sharedVault();

it('gives every operation a summary and an example of its answer', async () => {
  const { paths } = await ok(vault.anyone.get('/openapi.json'));
  const operations = Object.values<object>(paths).flatMap((methods) => Object.values(methods));
  expect(operations.length).toBeGreaterThan(30);
  for (const { summary, responses, operationId } of operations) {
    const examples = Object.entries<{ content: object }>(responses)
      .filter(([status]) => status !== '204')
      .map(([, { content }]) => Object.values(content)[0].example);
    expect([summary, ...examples], operationId).not.toContain(undefined);
  }
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  expect((await vault.anyone.get('/docs')).text).toContain('swagger-ui');
});

it('has examples that work, and that are answered in the shape it shows', async () => {
  const { paths, components } = await ok(vault.anyone.get('/openapi.json'));
  const values: Record<string, string> = { code: 'MNK', localId: 'XII-209' };
  const follow = async (method: string, template: string, changes = {}) => {
    const { requestBody, responses } = paths[template][method];
    const { properties } =
      components.schemas[requestBody?.content['application/json'].schema.$ref.split('/').at(-1)] ?? {};
    const example = properties && {
      ...Object.fromEntries(
        Object.entries<{ example: unknown }>(properties).map(([name, schema]) => [name, schema.example]),
      ),
      ...changes,
    };
    const { status, body } = await vault.admin.send(
      method.toUpperCase(),
      template.replace(/{(\w+)}/g, (_, name) => values[name] ?? ''),
      example,
    );
    expect(Object.keys(body).sort(), template).toEqual(
      Object.keys(responses[status].content['application/json'].example).sort(),
    );
    return body.id;
  };

  await follow('post', '/v1/institutions', { code: 'NEW' });
  await follow('post', '/v1/keys');
  await follow('post', '/v1/formats');
  values.id = await follow('put', '/v1/institutions/{code}/objects/{localId}');
  values.annotationId = await follow('post', '/v1/objects/{id}/annotations');
  await follow('put', '/v1/objects/{id}/annotations/{annotationId}');
  for (const template of ['/v1/objects/{id}', '/v1/objects/{id}/history', '/v1/search', '/v1/events'])
    await follow('get', template);
  await follow('delete', '/v1/objects/{id}');
});
