const part = '(?:apps|libs|projections)/[^/]+';

/** The layering rules of docs/architecture.md. Tests may reach anywhere. */
module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'every-import-resolves', severity: 'error', from: {}, to: { couldNotResolve: true } },
    { name: 'libs-know-only-libs', severity: 'error', from: { path: '^libs/' }, to: { path: '^(apps|projections)/' } },
    { name: 'projections-know-no-app', severity: 'error', from: { path: '^projections/' }, to: { path: '^apps/' } },
    {
      name: 'the-domain-stands-alone',
      severity: 'error',
      from: { path: '^libs/vault/' },
      to: { path: '^libs/(?!vault/)|node_modules/(@nestjs|kysely|postgres|rxjs)' },
    },
    {
      name: 'enter-a-part-by-its-index',
      severity: 'error',
      from: { path: `^(${part})` },
      to: { path: `^${part}/`, pathNot: ['^$1/', `^${part}/src/index\\.ts$`] },
    },
    {
      name: 'source-needs-no-development-package',
      severity: 'error',
      from: { path: '^(apps|libs|projections)/' },
      to: { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['type-only'] },
    },
  ],
  options: {
    exclude: '\\.test\\.ts$',
    doNotFollow: 'node_modules',
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['source', 'import', 'node', 'default'] },
  },
};
