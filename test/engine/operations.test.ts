import { resources } from '../../nodes/Bold/resources';
import { cases, OWN_ORGANIZATION } from './operations.cases';
import { expectRequest, run } from './support/run';

const LOOKUPS = {
	accessToken: [['GET /v1/organization', undefined, { id: 7 }]],
	oAuth2: [
		['GET /v1/organization', undefined, { message: 'Not an organization' }, 404],
		['GET /v1/account', undefined, { id: 5, personalOrganization: { id: 7 } }],
	],
};

describe.each(['accessToken', 'oAuth2'])('with the %s credential', (authentication) => {
	const fitting = cases.filter(({ only = authentication }) => only === authentication);

	test.each(fitting)(
		'$operation (case $#)',
		async ({ operation, parameters, timezone, items: input, calls, output }) => {
			for (const [route, body, answer, status = 200] of calls.flatMap((call) =>
				call === OWN_ORGANIZATION ? LOOKUPS[authentication] : [call],
			)) {
				const text = typeof answer === 'string' ? answer : JSON.stringify(answer);
				expectRequest(route, body, authentication).reply(status, text);
			}

			const { error, items } = await run(
				operation,
				{ authentication, ...parameters },
				{ timezone, items: input },
			);

			expect(error).toBeUndefined();
			expect(items).toEqual([{ json: output, pairedItem: { item: 0 } }]);
		},
	);
});

test('every operation has a case, or a test file of its own', () => {
	const all = resources
		.filter(({ value }) => value !== 'oauth')
		.flatMap(({ value, operations }) => operations.map(({ option }) => `${value}.${option.value}`));
	expect(new Set(cases.map(({ operation }) => operation))).toEqual(
		new Set(all.filter((name) => name !== 'organization.selfTest')),
	);
});
