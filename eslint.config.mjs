import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import jsdoc from 'eslint-plugin-jsdoc';
import globals from 'globals';

export default defineConfig([
  globalIgnores(['**/target/', '**/dist/']),
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  {
    files: ['tests/**', 'bench/driver/**', '**/*.config.*'],
    languageOptions: { globals: globals.node },
  },
  { files: ['bench/ui5/**'], languageOptions: { globals: { sap: 'readonly' } } },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  {
    ignores: ['tests/**'],
    extends: [jsdoc.configs['flat/recommended-typescript-flavor-error']],
    rules: {
      'jsdoc/require-jsdoc': [
        'error',
        {
          require: { ClassDeclaration: true, FunctionDeclaration: true, MethodDefinition: true },
          contexts: [
            'ExportNamedDeclaration > VariableDeclaration > VariableDeclarator > :function',
          ],
        },
      ],
    },
  },
]);
