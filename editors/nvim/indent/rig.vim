if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=RigIndent(v:lnum) indentkeys=0},!^F,o,O
let b:undo_indent = 'setlocal indentexpr< indentkeys<'

function! RigIndent(lnum) abort
  let above = prevnonblank(a:lnum - 1)
  if above == 0
    return 0
  endif
  let opens = getline(above) =~# '^[^#]*{\s*\%(#.*\)\=$'
  let closes = getline(a:lnum) =~# '^\s*}'
  return max([0, indent(above) + (opens - closes) * shiftwidth()])
endfunction
