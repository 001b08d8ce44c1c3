export { codesOfHeading } from './headings.js';
export { ALIGNMENT_CODES, LOCAL_SUBFIELD, type LocalKey, PUNCTUATION_OMITTED } from './conventions.js';
export { type Exported, marcAuthorityDocument, marcAuthorityStream, type Setting, type Target } from './record.js';
export { linkTypeCodedAs, linkTypeDesignatedBy } from './relationships.js';
