import { aboutCodeFor } from '../access/subjects';
import { superUserFailure } from '../access/users/findOrCreate';
import { CODE_ROUTES, createAuthorization } from '../api/authorizations';
import { getUser } from '../api/users';
import { defaulted, isExpression, notice, optional, options } from '../form/field';
import { mayChoose, USER } from '../form/locators';
import { Lookup } from '../form/lookup';
import { operation, type Resource } from '../form/operation';
import { oneOf, parseClientId, parseFlag, parseLine } from '../input/simple';
import { InvalidValue, isBlankOrFalse } from '../input/value';
import { badInput } from '../transport/failure';

const { withoutUser } = options({
	withoutUser: defaulted(
		{
			displayName: 'Allow Code Without User',
			name: 'withoutUser',
			type: 'boolean',
			default: false,
			description:
				"Whether 'User' may be left empty, as in Bold's integration guide. Such a code can sign in the organization's owner, with control of every door.",
		},
		parseFlag,
	),
});

const user = mayChoose(
	USER,
	'Whose app signs in with the code, usually the result of Create Managed',
);

/** A caller can post the owner's email, so a super user gets a code only when the builder chose them by ID. */
function unlessSuperUser(chosen?: number | Lookup): number | Lookup | undefined {
	if (!(chosen instanceof Lookup)) return chosen;
	const find: Lookup['find'] = async (bold, organizationId) => {
		const { id, superUser } = await getUser(bold, await chosen.find(bold, organizationId));
		if (superUser) throw superUserFailure(id);
		return id;
	};
	return new Lookup(find, chosen.words, chosen.contact);
}

/** A code without a user can sign in the owner, so no advice may suggest clearing this field. */
const userId: typeof user = {
	...user,
	read(input) {
		const isRequired = isExpression(input.saved) || !input.other(withoutUser);
		if (!isRequired || !isBlankOrFalse(input.value)) return unlessSuperUser(user.read(input));
		throw new InvalidValue(
			'is empty',
			'Choose whom the code is for, usually the userId that Create Managed gave. If it is an expression, check that this item has the value.',
		);
	},
};

const create = operation({
	name: 'Create',
	value: 'create',
	action: 'Create authorization code',
	description: "Get the one-time authorization code with which a managed user's app signs in",
	endpoints: Object.values(CODE_ROUTES),
	fields: {
		warning: notice({
			displayName:
				"Bold's guide does not say how this route names its user. If Bold ignores the user's ID, the code could sign in someone else. Use it only if the self-test says so.",
			name: 'userNotice',
			type: 'notice',
			default: '',
			displayOptions: { show: { '/options.route': ['integration'] } },
		}),
		userId,
		withoutUser,
		...options({
			clientId: optional(
				{
					displayName: 'Client ID',
					name: 'clientId',
					type: 'string',
					default: '',
					description: "The OAuth client that the app uses. By default, the credential's.",
				},
				parseClientId,
			),
			scope: defaulted(
				{
					displayName: 'Scope',
					name: 'scope',
					type: 'string',
					default: 'platform',
					description: 'What the app may do, with spaces between the words',
				},
				parseLine,
			),
			route: defaulted(
				{
					displayName: 'Route',
					name: 'route',
					type: 'options',
					options: [
						{
							name: 'Automatic',
							value: 'auto',
							description: "The guide's call, and Impersonate where that does not confirm the user",
						},
						{
							name: 'Integration',
							value: 'integration',
							description: "The call in Bold's integration guide",
						},
						{
							name: 'Impersonate',
							value: 'impersonate',
							description: "The call in Bold's API reference, which names the user for certain",
						},
					],
					default: 'auto',
				},
				oneOf(['auto', 'integration', 'impersonate']),
			),
		}),
	},
	check({ route, userId }) {
		if (route !== 'impersonate' || userId) return;
		throw badInput("'User' is empty", "The route 'Impersonate' needs one.");
	},
	claim: ({ userId }) => aboutCodeFor(userId),
	async perform(bold, { route, userId, scope, ...input }) {
		const client = input.clientId ?? (await bold.credential()).field('clientId', parseClientId);
		return await createAuthorization(bold, route, { client, scope, userId });
	},
});

export const authorization: Resource = {
	name: 'Authorization',
	value: 'authorization',
	description: "The code with which a managed user's app signs in",
	operations: [create],
};
