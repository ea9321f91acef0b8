import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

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
  {
    files: ['src/core/**', 'src/embedded/**'],
    rules: { 'no-restricted-globals': ['error', ...dom] }
  }
);
