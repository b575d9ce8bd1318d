import { required } from '../../form/field';
import { parseRedirectUri } from '../../input/url';

export const redirectUri = required(
	{
		displayName: 'Redirect URI',
		name: 'redirectUri',
		type: 'string',
		required: true,
		default: '',
		placeholder: 'e.g. https://example.com/webhook/bold',
		description:
			'Where Bold sends the person after signing in. It must be, letter by letter, the address that Bold has for your client.',
	},
	parseRedirectUri,
);
