autocmd BufNewFile,BufRead *.rig set filetype=rig
