import js from '@eslint/js';
import { n8nCommunityNodesPlugin } from '@n8n/eslint-plugin-community-nodes';
import n8nNodesBase from 'eslint-plugin-n8n-nodes-base';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noCircle } from './scripts/lint/noCircle.mjs';

const shipped = ['package.json', 'index.js', '{credentials,nodes}/**/*.{ts,json}'];

/** The folders of nodes/Bold. Each may import only from those after it. */
const LAYERS = ['resources', 'form', 'access', 'events', 'api', 'run', 'transport', 'input'];

export default defineConfig(
	globalIgnores(['dist', 'coverage', 'artifacts']),
	{ linterOptions: { noInlineConfig: true } },
	{
		files: ['**/*.{js,cjs,mjs}'],
		extends: [js.configs.recommended],
		languageOptions: { globals: globals.node },
	},
	{ files: ['**/*.ts'], extends: [js.configs.recommended, typescript.configs.recommended] },
	{
		files: ['{credentials,nodes,scripts}/**/*.ts', 'test/sandbox/**/*.ts'],
		rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
	},

	// n8n's rules for a verified node, as `n8n-node lint` and the verification scanner apply them.
	{
		files: shipped,
		extends: [n8nCommunityNodesPlugin.configs.recommended],
		plugins: { 'n8n-nodes-base': n8nNodesBase },
		rules: { 'no-console': 'error' },
	},
	{ files: ['package.json', 'nodes/**/*.json'], languageOptions: { parser: typescript.parser } },
	{ files: ['package.json'], rules: n8nNodesBase.configs.community.rules },
	{
		files: ['credentials/**/*.ts'],
		// This one is for n8n's built-in credentials: it wants a docs slug, not a URL.
		rules: without(n8nNodesBase.configs.credentials, 'cred-class-field-documentation-url-miscased'),
	},
	{
		files: ['nodes/**/*.ts'],
		// These two want the literal 'main', which the community rules forbid.
		rules: without(
			n8nNodesBase.configs.nodes,
			'node-class-description-inputs-wrong-regular-node',
			'node-class-description-outputs-wrong',
		),
	},

	{
		files: ['{credentials,nodes,scripts}/**/*.ts'],
		plugins: { project: { rules: { 'no-circle': noCircle } } },
		rules: { 'project/no-circle': 'error' },
	},
	...LAYERS.map((layer, index) => mayNotImport(layer, LAYERS.slice(0, index))),
);

/** Leaves out a rule that n8n's own set for community nodes leaves out too. */
function without({ rules }, ...names) {
	return Object.fromEntries(
		Object.entries(rules).filter(([rule]) => !names.includes(rule.split('/')[1])),
	);
}

function mayNotImport(folder, above) {
	const patterns = [
		{ regex: `^(\\.\\./)+(${[...above, '\\w+\\.node'].join('|')})(/|$)` },
		...(folder === 'input' ? [{ group: ['n8n-workflow'] }] : []),
	];
	return {
		files: [`nodes/Bold/${folder}/**/*.ts`],
		rules: { 'no-restricted-imports': ['error', { patterns }] },
	};
}
