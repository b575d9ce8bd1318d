import type { INodeProperties } from 'n8n-workflow';
import { parseValueList, type ValueList } from '../input/status/valueList';
import { type Field, refusingEmptyExpression } from './field';

/** A field that lists values, one on each line. */
export function valueList(
	property: Pick<INodeProperties, 'displayName' | 'name' | 'description'>,
	examples: string[],
): Field<ValueList | undefined> {
	return refusingEmptyExpression(
		{
			...property,
			type: 'string',
			default: '',
			typeOptions: { rows: 3 },
			placeholder: `e.g. ${examples.join('\n')}`,
		},
		parseValueList,
	);
}
