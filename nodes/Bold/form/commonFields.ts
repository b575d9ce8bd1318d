import type { INodeProperties } from 'n8n-workflow';
import { parseCallingCode } from '../input/phone';
import { oneOf, parseFlag, parseId, parseLine, parseLongText, wholeNumber } from '../input/simple';
import { DEFAULT_MAX_WAIT_SECONDS } from '../transport/lane';
import { FIRST_WIDTH } from '../transport/width';
import {
	defaulted,
	notice,
	onlyIf,
	optional,
	options,
	refusingEmptyExpression,
	required,
} from './field';

export const limits = options({
	maxConcurrency: optional(
		{
			displayName: 'Max Parallel Requests',
			name: 'maxConcurrency',
			type: 'number',
			typeOptions: { minValue: 1, maxValue: 100 },
			default: FIRST_WIDTH,
			description:
				'How many requests may be under way at once. Without this option, the node starts at 10 and goes up to 100 while Bold keeps up. It slows down by itself when Bold asks.',
		},
		wholeNumber(1, 100),
	),
	maxWaitSeconds: defaulted(
		{
			displayName: 'Max Wait for Request Limit (Seconds)',
			name: 'maxWaitSeconds',
			type: 'number',
			typeOptions: { minValue: 1, maxValue: 3600 },
			default: DEFAULT_MAX_WAIT_SECONDS,
			description:
				"How long to keep trying while Bold refuses this node's requests as too many, and to wait behind an earlier call that makes no progress",
		},
		wholeNumber(1, 3600),
	),
});

const returnAll = defaulted(
	{
		displayName: 'Return All',
		name: 'returnAll',
		type: 'boolean',
		default: false,
		description: 'Whether to return all results or only up to a given limit',
	},
	parseFlag,
);

const limit = defaulted(
	{
		displayName: 'Limit',
		name: 'limit',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 50,
		description: 'Max number of results to return',
	},
	wholeNumber(1),
);

export const paging = { returnAll, limit: onlyIf(returnAll, false, limit) };

export const assumedNotice = notice({
	displayName:
		"Bold does not document this call: it is assumed from the pattern of the others. Try it once and check the result in Bold's portal before you rely on it.",
	name: 'assumedNotice',
	type: 'notice',
	default: '',
});

export const organizationId = refusingEmptyExpression(
	{
		displayName: 'Organization ID',
		name: 'organizationId',
		type: 'string',
		default: '',
		placeholder: 'e.g. 1234',
		description: "Only needed for another organization than the credential's own",
	},
	parseId,
);

export const search = optional(
	{
		displayName: 'Search',
		name: 'search',
		type: 'string',
		default: '',
		description: 'Text for Bold to look for, such as part of a name',
	},
	parseLine,
);

const NAME: INodeProperties = { displayName: 'Name', name: 'name', type: 'string', default: '' };
export const name = required({ ...NAME, required: true }, parseLine);
export const newName = optional(NAME, parseLine);

export const description = optional(
	{ displayName: 'Description', name: 'description', type: 'string', default: '' },
	parseLongText,
);

export const remarks = optional(
	{ displayName: 'Remarks', name: 'remarks', type: 'string', default: '' },
	parseLongText,
);

export const location = optional(
	{
		displayName: 'Location',
		name: 'location',
		type: 'string',
		default: '',
		placeholder: 'e.g. Second floor',
	},
	parseLine,
);

export const externalId = optional(
	{
		displayName: 'External ID',
		name: 'externalId',
		type: 'string',
		default: '',
		description: 'Its ID in your own system, such as an employee number',
	},
	parseLine,
);

export const groupAdmin = optional(
	{
		displayName: 'Group Admin',
		name: 'groupAdmin',
		type: 'boolean',
		default: false,
		description: 'Whether the user may manage the group',
	},
	parseFlag,
);

export const autoRemoveAfter = optional(
	{
		displayName: 'Auto Remove After',
		name: 'autoRemoveAfter',
		type: 'options',
		options: [
			{ name: 'A Week', value: 'WEEK' },
			{ name: 'A Month', value: 'MONTH' },
			{ name: 'A Year', value: 'YEAR' },
		],
		default: 'MONTH',
		description: 'When Bold clears the record away by itself',
	},
	oneOf(['WEEK', 'MONTH', 'YEAR']),
);

export const countryOption = options({
	defaultCountryCode: optional(
		{
			displayName: 'Default Country Code',
			name: 'defaultCountryCode',
			type: 'string',
			default: '',
			placeholder: 'e.g. +31',
			description: 'The country of phone numbers that are written without one, such as 06-12345678',
		},
		parseCallingCode,
	),
});
