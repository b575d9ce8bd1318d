import { NodeHelpers } from 'n8n-workflow';
import { loader } from './support/host';
import { parametersOf } from './support/run';

function noticesOn(operation, parameters) {
	const { description } = loader.getNode('bold').type;
	const values = parametersOf(operation, parameters);
	return description.properties
		.filter(({ type }) => type === 'notice')
		.filter((notice) => NodeHelpers.displayParameter(values, notice, null, description))
		.map(({ displayName }) => displayName);
}

test.each([
	[{}, [expect.stringContaining('could sign in someone else')]],
	[{ route: 'integration' }, [expect.stringContaining('could sign in someone else')]],
	[{ route: 'impersonate' }, []],
])('the warning on Authorization › Create follows the route: %j', (options, notices) => {
	expect(noticesOn('authorization.create', { options })).toEqual(notices);
});

test.each([
	[1.2, { upsert: false, recognizeBy: [], updateDetails: [false], statusesWithoutAccess: [] }],
	[
		1.3,
		{ upsert: false, recognizeBy: ['both'], updateDetails: [false], statusesWithoutAccess: [1] },
	],
	[1.4, { upsert: true, recognizeBy: [], updateDetails: [true], statusesWithoutAccess: [3] }],
])('a node of version %s shows its own form', (typeVersion, expected) => {
	const { description } = loader.getNode('bold').type;
	const shown = (operation, section, name) => {
		const values = parametersOf(operation);
		const isShown = (one) =>
			NodeHelpers.displayParameter(values, one, { typeVersion }, description, values);
		const [{ options }] = description.properties.filter(
			(one) => one.name === section && isShown(one),
		);
		return options.filter((one) => (one.value ?? one.name) === name && isShown(one));
	};
	expect({
		upsert: shown('user.get', 'operation', 'upsert').length > 0,
		recognizeBy: shown('user.createManaged', 'options', 'recognizeBy').map((one) => one.default),
		updateDetails: shown('userGroup.sync', 'options', 'updateDetails').map((one) => one.default),
		statusesWithoutAccess: shown('userGroup.sync', 'options', 'statusesWithoutAccess').map(
			(one) => one.typeOptions?.rows ?? 1,
		),
	}).toEqual(expected);
});
