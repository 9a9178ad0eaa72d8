if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:# commentstring=#\ %s
setlocal formatoptions-=t formatoptions+=croql
" The indentation of `riglint fmt`.
setlocal expandtab shiftwidth=2 softtabstop=-1

command! -buffer -bar RiglintPreview lua require('riglint.preview').open()

let b:undo_ftplugin = 'setlocal comments< commentstring< formatoptions< expandtab< shiftwidth< softtabstop<'
      \ . ' | silent! delcommand RiglintPreview'
