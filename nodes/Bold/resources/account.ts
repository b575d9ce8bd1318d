import { ACCOUNTS, getAccount } from '../api/accounts';
import { operation, type Resource } from '../form/operation';
import { withoutSecrets } from '../transport/secrets';

const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get account',
	description: 'Retrieve the account that the credential belongs to',
	endpoints: [ACCOUNTS.own],
	fields: {},
	perform: async (bold) => withoutSecrets((await getAccount(bold)).raw),
});

export const account: Resource = { name: 'Account', value: 'account', operations: [get] };
