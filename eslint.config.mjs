import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point one way: plugins, then views and kernel, then core. */
const layer = (folder, banned) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ group: banned, message: `src/${folder} must not depend on this layer.` }] }
    ]
  }
});
const page = ['@jupyterlab/*', '@lumino/*', '**/plugins/*', '**/views/**', '**/kernel/*'];
const dom = ['window', 'document', 'navigator', 'localStorage', 'fetch'];

export default ts.config(
  {
    ignores: [
      '.venv',
      '.venvs',
      '**/lib',
      '**/build',
      'dist',
      'test-results',
      'jupyterlab_cppscope/labextension',
      'jupyterlab_cppscope/static'
    ]
  },
  js.configs.recommended,
  ...ts.configs.recommended,
  { files: ['**/*.mjs', '**/*.cjs'], languageOptions: { globals: globals.node } },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  {
    files: ['tests/**', 'ui-tests/**', 'bench/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' }
  },
  layer('core', [...page, '**/embedded/*']),
  layer('embedded', page),
  layer('kernel', ['**/plugins/*', '**/views/**', '**/embedded/*']),
  layer('views', ['**/plugins/*', '**/kernel/*', '**/embedded/*']),
  {
    files: ['src/core/**', 'src/embedded/**'],
    rules: { 'no-restricted-globals': ['error', ...dom] }
  }
);
