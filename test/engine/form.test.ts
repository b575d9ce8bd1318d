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
	[{}, []],
	[{ route: 'integration' }, [expect.stringContaining('could sign in someone else')]],
	[{ route: 'impersonate' }, []],
])('the warning on Authorization › Create follows the route: %j', (options, notices) => {
	expect(noticesOn('authorization.create', { options })).toEqual(notices);
});
