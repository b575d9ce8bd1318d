import * as exported from '../..';
import manifest from '../../package.json';
import { loader } from '../engine/support/host';
import { brokenLines } from './record';

const ADDED_BY_N8N = ['requestOptions', 'pollTimes'];

/** One line for each fact about a parameter that a saved value can depend on. */
function linesOf(prefix, properties, isShown = Boolean) {
	return properties.filter(isShown).flatMap((property) => {
		const { name, type, required, options = [], modes = [] } = property;
		if (type === 'notice' || ADDED_BY_N8N.includes(name)) return [];
		const path = prefix + name;
		const own = `${path}: ${type}${required ? ', required' : ''} = ${JSON.stringify(property.default)}`;
		if (type === 'collection') return [own, ...linesOf(`${path}.`, options, isShown)];
		if (type === 'fixedCollection') {
			return [own, ...options.flatMap((row) => linesOf(`${path}.${row.name}.`, row.values))];
		}
		const choices = [...options.map(({ value }) => value), ...modes.map((mode) => mode.name)];
		return [own, ...choices.map((choice) => `${path} takes ${choice}`)];
	});
}

/** A property that lists resources or operations belongs to those, and any other to the node. */
const shownFor =
	(selection) =>
	({ displayOptions: { show = {} } = {} }) =>
		['resource', 'operation'].every((name) => {
			const listed = show[name] ?? show[`/${name}`];
			return listed ? listed.includes(selection[name]) : selection[name] === undefined;
		});

function nodeLines(type) {
	const { properties, credentials, webhooks = [] } = loader.getNode(type, 1).type.description;
	const choicesOf = (name, selection) =>
		properties
			.filter((property) => property.name === name && shownFor(selection)(property))
			.flatMap(({ options }) => options.map(({ value }) => value));
	return [
		...credentials.map(({ name }) => `${type} accepts ${name}`),
		...webhooks.map(({ httpMethod, path }) => `${type} listens to ${httpMethod} ${path}`),
		...linesOf(`${type} `, properties.filter(shownFor({}))),
		...choicesOf('resource', {}).flatMap((resource) => [
			...linesOf(`${type} ${resource} `, properties, shownFor({ resource })),
			...choicesOf('operation', { resource }).flatMap((operation) =>
				linesOf(`${type} ${resource}.${operation} `, properties, shownFor({ resource, operation })),
			),
		]),
	];
}

test('no public name or default is removed or changed unnoticed', () => {
	const current = [
		`package ${manifest.name}`,
		...Object.keys(manifest.scripts).map((name) => `script ${name}`),
		...Object.entries(exported).map(([name, type]) => `export ${name}: ${type.name}`),
		...Object.keys(loader.known.nodes).flatMap(nodeLines),
		...Object.keys(loader.known.credentials).flatMap((name) => {
			const { properties, extends: parents = [] } = loader.getCredential(name).type;
			return [
				...parents.map((parent) => `${name} extends ${parent}`),
				// A hidden field holds nothing that a person entered.
				...linesOf(`${name} `, properties, ({ type }) => type !== 'hidden'),
			];
		}),
	];

	expect(brokenLines('names.txt', current)).toEqual([]);
});
