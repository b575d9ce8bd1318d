import { GET_ACCOUNT } from '../transport/identity';
import { withoutSecrets } from '../transport/secrets';
import { request, type Resource } from './shared/operation';

const get = request({
	name: 'Get',
	value: 'get',
	action: 'Get the account',
	description: 'Retrieve the account that the credential belongs to',
	endpoint: GET_ACCOUNT,
	fields: {},
	output: (reply) => withoutSecrets(reply.record()),
});

export const account: Resource = { name: 'Account', value: 'account', operations: [get] };
