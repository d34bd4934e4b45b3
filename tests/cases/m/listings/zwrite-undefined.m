 set a(1)=1 zwrite a(2,:) zwrite b(*)
