" A labelled procedure and its edges, as `janus cfg` prints them.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/janus.vim

syntax match janusGraphLabel "\]\@1<=\d\+"
syntax match janusStatement "\[\@1<=\%(start\|stop\)\ze\]\d"
syntax match janusKeyword "^\s*\zsflow\ze = {"

highlight default link janusGraphLabel Special

let b:current_syntax = 'janusgraph'
