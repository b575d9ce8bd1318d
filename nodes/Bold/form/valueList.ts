import type { INodeProperties } from 'n8n-workflow';
import { parseValueList, type ValueList } from '../input/status/valueList';
import { byVersion, type Field, refusingEmptyExpression } from './field';

/** A field that lists values. `describe` gets the words for how to write them in that node version. */
export function valueList(
	property: Pick<INodeProperties, 'displayName' | 'name'>,
	examples: string[],
	describe: (howToWrite: string) => string,
): Field<ValueList | undefined> {
	const written = (isByLine: boolean): Field<ValueList | undefined> =>
		refusingEmptyExpression(
			{
				...property,
				type: 'string',
				default: '',
				typeOptions: isByLine ? { rows: 3 } : undefined,
				placeholder: `e.g. ${examples.join(isByLine ? '\n' : ', ')}`,
				description: describe(isByLine ? 'one on each line' : 'with commas between them'),
			},
			(value) => parseValueList(value, isByLine),
		);
	return byVersion('listsValuesByLine', written(true), written(false));
}
