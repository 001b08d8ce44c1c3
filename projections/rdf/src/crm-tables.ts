import type { Family } from '#libs/formats';

export interface Root {
  readonly className: string;
  readonly family: Family;
}

export const DEFAULT_ROOT: Root = { className: 'E73_Information_Object', family: 'information' };

/** By DCMI type, in lower case and without spaces. */
export const ROOTS: ReadonlyMap<string, Root> = new Map([
  ['collection', { className: 'E78_Curated_Holding', family: 'physical' }],
  ['physicalobject', { className: 'E22_Human-Made_Object', family: 'physical' }],
  ['text', { className: 'E33_Linguistic_Object', family: 'information' }],
  ['image', { className: 'E36_Visual_Item', family: 'information' }],
  ['stillimage', { className: 'E36_Visual_Item', family: 'information' }],
  ['movingimage', { className: 'E36_Visual_Item', family: 'information' }],
  ['sound', DEFAULT_ROOT],
  ['software', DEFAULT_ROOT],
  ['interactiveresource', DEFAULT_ROOT],
  ['service', { className: 'E29_Design_or_Procedure', family: 'information' }],
  ['dataset', { className: 'E31_Document', family: 'information' }],
]);

export interface NodeKind {
  /** One node serves every record that gives the same text, under `/id/<sharedAs>/`. */
  readonly sharedAs?: string;
  /** One node serves all the values of an object, or of one field. Otherwise each value has its own. */
  readonly onePer?: 'object' | 'field';
  /** What a node that ends a path has besides its label. */
  readonly holds?: 'content' | 'name' | 'bounds';
}

export const NODE_KINDS: Readonly<Record<string, NodeKind>> = {
  E1_CRM_Entity: { sharedAs: 'subject' },
  E4_Period: { sharedAs: 'period' },
  E11_Modification: { onePer: 'field' },
  E12_Production: { onePer: 'object' },
  E21_Person: { sharedAs: 'actor', holds: 'name' },
  E35_Title: { holds: 'content' },
  E39_Actor: { sharedAs: 'actor', holds: 'name' },
  E41_Appellation: { holds: 'content' },
  E42_Identifier: { holds: 'content' },
  'E52_Time-Span': { holds: 'bounds' },
  E53_Place: { sharedAs: 'place', holds: 'name' },
  E55_Type: { sharedAs: 'type' },
  E56_Language: { sharedAs: 'language' },
  E57_Material: { sharedAs: 'material' },
  E58_Measurement_Unit: { sharedAs: 'unit' },
  E65_Creation: { onePer: 'object' },
  E74_Group: { sharedAs: 'actor', holds: 'name' },
};

/** Properties whose subject must be of a class that a root need not have. */
export const IMPLIED_CLASSES: Readonly<Record<string, string>> = { P72_has_language: 'E33_Linguistic_Object' };
