import type { IBinaryData, IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { parseLine } from '../input/simple';
import { quoted } from '../input/table/header';
import { checkSize, isEmptyRow, MAX_FILE_MEGABYTES } from '../input/table/rows';
import { hasFields } from '../input/value';
import { badInput, named } from '../transport/failure';
import { objectOf } from '../transport/json';
import { defaulted } from './field';

/** Where n8n keeps an item's files with the workflow setting `binaryMode: combined`. */
const COMBINED = '_files';

/** The name of the field that holds the file, or the file itself from an expression. */
type FileReference = string | IBinaryData;

export const binaryPropertyName = defaulted(
	{
		displayName: 'Input Binary Field',
		name: 'binaryPropertyName',
		type: 'string',
		default: 'data',
		hint: 'The name of the input field that holds the file',
	},
	(value): FileReference =>
		hasFields(value) && 'mimeType' in value ? (value as IBinaryData) : parseLine(value),
);

function filesOf({ json, binary }: INodeExecutionData): Record<string, IBinaryData> {
	return { ...(objectOf(json[COMBINED]) as Record<string, IBinaryData>), ...binary };
}

/** A node that reads or downloads a file gives one item, which describes the file or is empty. */
export function isOnlyAFile([item, ...others]: INodeExecutionData[]): boolean {
	if (others.length > 0 || Object.keys(filesOf(item)).length === 0) return false;
	return isEmptyRow({ ...item.json, [COMBINED]: undefined }) || 'fileName' in item.json;
}

/** `label` is the field in which the builder chose a file, such as "Rows From". */
export async function readFileBytes(
	context: IExecuteFunctions,
	reference: FileReference,
	label: string,
): Promise<Buffer> {
	const items = context.getInputData();
	if (items.length > 1) {
		throw badInput(
			`'${label}' is one file, but the node got ${items.length} items`,
			"Give it one file. For a list that is items already, choose 'Input Items'.",
		);
	}
	const files = filesOf(items[0]);
	const file = fileAt(context, reference) ?? files[String(reference)];
	if (!file) {
		throw badInput(
			`'Input Binary Field' names no file in the input, which has ${quoted(Object.keys(files)) || 'none'}`,
			'Put a node that reads or downloads the file before this one.',
			typeof reference === 'string' ? reference : undefined,
		);
	}
	const checkBytes = (bytes = 0): void =>
		named('The file', () => checkSize(bytes / 2 ** 20, MAX_FILE_MEGABYTES, 'MB'));
	checkBytes(file.bytes);
	const bytes = await context.helpers.getBinaryDataBuffer(0, file);
	checkBytes(bytes.length);
	return bytes;
}

function fileAt(context: IExecuteFunctions, reference: FileReference): IBinaryData | undefined {
	try {
		return context.helpers.assertBinaryData(0, reference);
	} catch {
		return undefined;
	}
}
