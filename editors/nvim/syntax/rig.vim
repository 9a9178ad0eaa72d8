if exists('b:current_syntax')
  finish
endif

syntax case ignore

" No word is reserved, so a keyword is matched only where a statement has one.
function! s:Statement(group, words, clauses) abort
  execute 'syntax region' a:group . 'Statement oneline keepend matchgroup=' . a:group
        \ 'start=/\v%(^|:)@1<=\s*<%(' . a:words . ')>%(\s*:)@!/ matchgroup=NONE end=/\ze#\|$/'
        \ 'contains=rigNumber,rigFunction,rigConstant,rigOperator' . a:clauses
endfunction

let s:constraints = 'distance|angle|on|parallel|perpendicular|direction|horizontal|vertical|equal|coincident|concentric|midpoint|symmetric|tangent|cable|strut|length|radius|diameter|hinge|slider|ball|cylindrical|planar|universal|screw|weld|travel'
call s:Statement('rigSetting', 'dim|tolerance|lattice|cone|param', '')
call s:Statement('rigGeometry', 'point|body', '')
call s:Statement('rigGeometry', 'line|plane|hyperplane', ',rigPlacement')
call s:Statement('rigGeometry', 'segment|circle|arc', ',rigCurveClause')
call s:Statement('rigConstraint', s:constraints, ',rigClause,rigJointClause')
call s:Statement('rigConstraint', 'fix', ',rigIn')
call s:Statement('rigControl', 'for', ',rigIn')
call s:Statement('rigControl', 'extrude', ',rigBy')
call s:Statement('rigControl', 'drop%(\s+%(fix|' . s:constraints . '))=', ',rigIn,rigClause,rigJointClause')
call s:Statement('rigControl', 'expect%(\s+%(rigid|flexes|redundant|symmetry|bounded|unique|dof|anchored|stable|slack))=', '')
delfunction s:Statement

syntax match rigPlacement /\<\%(through\|at\|along\|normal\)\>/ contained
syntax match rigCurveClause /\<\%(from\|to\|around\|radius\|through\)\>/ contained
" These follow two operands, and come before a value.
syntax match rigJointClause /\v%([^: ]\s+\S+\s+\S+\s+)@80<=<%(at|along|normal|pitch)>\ze%(\s*\(|\s+[^=# ])/ contained
" These follow two operands, and come before one more name.
syntax match rigClause /\v%(\S\s+\S+\s+\S+\s+)@80<=<%(about|at|in)>\ze\s+\k+\s*%([[.=#]|$)/ contained
syntax match rigIn /\<in\>/ contained
syntax match rigBy /\<by\>/ contained
syntax match rigOperator /[-+−*\/%^=@]\|\.\./ contained
syntax match rigNumber /\v%(<\d+%(\.\.@!\d*)=|\.\d+)%(e[-+−]=\d+)=/ contained
syntax match rigFunction /\v<%(sqrt|abs|min|max|floor|a=sin|a=cos|a=tan|atan2|length|radius|diameter|distance|angle|travel|x|y|z)\ze\s*\(/ contained
syntax match rigConstant /\<pi\>/ contained
syntax match rigLabel /^\s*\k\+\s*:/
syntax match rigComment /#.*/ contains=rigIgnore,@Spell
syntax match rigIgnore /\%(#\s*\)\@<=riglint:\s*ignore\>/ contained

highlight default link rigSetting PreProc
highlight default link rigGeometry Type
highlight default link rigConstraint Statement
highlight default link rigControl Keyword
highlight default link rigPlacement Keyword
highlight default link rigCurveClause Keyword
highlight default link rigClause Keyword
highlight default link rigJointClause Keyword
highlight default link rigIn Keyword
highlight default link rigBy Keyword
highlight default link rigOperator Operator
highlight default link rigNumber Number
highlight default link rigFunction Function
highlight default link rigConstant Constant
highlight default link rigLabel Label
highlight default link rigComment Comment
highlight default link rigIgnore SpecialComment

let b:current_syntax = 'rig'
