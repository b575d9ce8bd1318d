import type { Resource } from '../../form/operation';
import { exchangeCode } from './exchangeCode';
import { getAuthorizationUrl } from './getAuthorizationUrl';
import { refresh } from './refresh';

export const oauth: Resource = {
	name: 'OAuth',
	value: 'oauth',
	description: 'Let many people sign in to Bold through your own webhook',
	operations: [getAuthorizationUrl, exchangeCode, refresh],
};
