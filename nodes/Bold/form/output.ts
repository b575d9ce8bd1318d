import type { IDataObject } from 'n8n-workflow';
import type { BoldRecord } from '../api/record';
import { parseFlag } from '../input/simple';
import { withNulls } from '../transport/json';
import { withoutSecrets } from '../transport/secrets';
import { defaulted, options } from './field';

export const simplify = defaulted(
	{
		displayName: 'Simplify',
		name: 'simplify',
		type: 'boolean',
		default: true,
		description: 'Whether to return a simplified version of the response instead of the raw data',
	},
	parseFlag,
);

export const secretsOption = options({
	includeSecrets: defaulted(
		{
			displayName: 'Include Door Secrets',
			name: 'includeSecrets',
			type: 'boolean',
			default: false,
			description:
				"Whether to return Bold's whole reply, with its PINs, web keys and invitation links, even when 'Simplify' is on. Anyone who can see this workflow's executions can then read them.",
		},
		parseFlag,
	),
});

export const outputFields = { simplify, ...secretsOption };

/**
 * Gives a record as the builder asked to see it. It is always a copy, because the items of a run
 * share what was read.
 */
export function shown<T extends BoldRecord>(
	record: T,
	wishes: { simplify?: boolean; includeSecrets: boolean },
	simplified?: (record: T) => IDataObject,
): IDataObject {
	if (wishes.includeSecrets) return structuredClone(record.raw);
	return withoutSecrets(wishes.simplify && simplified ? withNulls(simplified(record)) : record.raw);
}
