use scheme_lists::prelude::*;

fn main() {
    let (text, words, numbers) = ("two", ["a"], List::from([1_u8]));
    let _: List<u8> = quasiquote! { typed (1 ,text 3) };
    //~ E0308 at `text`
    let _: List<u8> = quasiquote! { typed (,{ 'c' } ,@numbers) };
    //~ E0308 at `'c'`
    let _: List<u8> = quasiquote! { typed (1 ,@words 3) };
    //~ E0308 at `words`
    let _: List<char> = quasiquote! { typed ('a' ,@numbers) };
    //~ E0308 at `numbers`
    let _: List<u8> = quasiquote! { typed (1 ,@{ numbers.reverse() }) };
    //~ E0277: add `?`
    let _: List<u8> = quasiquote! { typed (1 ,@{ 2_u8 }) };
    //~ E0277: not an iterator
}
