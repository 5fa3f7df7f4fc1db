import { describe, expect, it } from 'vitest';
import { aicr, runtimes } from '../support/product.ts';
import { startAicrd } from '../support/server.ts';

describe.each(runtimes)('aicrd on $name', ({ node }) => {
  it("gives the CLI's answers and warnings", async () => {
    const server = await startAicrd([], { node });
    const full = { service: 'eks', accelerator: 'gb200', intent: 'training', os: 'ubuntu', nodes: '8' };
    for (const [command, stated] of [
      ['recipe', full],
      ['recipe', { os: 'ubuntu', gpu: 'h100' }],
      ['query', { ...full, selector: 'components.gpu-operator.values.driver.version' }],
      ['query', { service: 'gke', platform: 'dynamo', selector: '.' }],
    ]) {
      const flags = Object.entries(stated).flatMap(([name, value]) => [`--${name}`, value]);
      const { stdout, stderr } = await aicr([command, ...flags, '--format', 'json'], { node });
      const { selector, ...criteria } = stated;
      for (const response of [
        await server.fetch(`/v1/${command}?${new URLSearchParams(stated).toString()}`),
        await server.fetch(`/v1/${command}`, {
          method: 'POST',
          body: JSON.stringify({ criteria, selector }),
        }),
      ]) {
        expect(await response.text()).toBe(`${JSON.stringify(JSON.parse(stdout))}\n`);
        const warnings = JSON.parse(response.headers.get('x-recipe-warnings') ?? '[]');
        expect(warnings).toEqual(stderr.match(/No overlay covers.*/g) ?? []);
      }
    }
  });

  it('serves its OpenAPI document', async () => {
    const server = await startAicrd([], { node });
    const { openapi, components } = await (await server.fetch('/openapi.json')).json();
    expect([openapi, components.schemas.Recipe.properties.componentRefs.items.required]).toEqual([
      '3.1.0',
      ['name'],
    ]);
  });
});
