package io.risktrack.flink.types;

import io.risktrack.track.Alert;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInfoFactory;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;

/**
 * Makes Flink's POJO type of one of risktrack's records, so that state which holds it outlasts a
 * new component. Flink alone would lose the order of a state's components, and would need Kryo for
 * an alert's detail.
 */
public final class RecordTypeFactory<T> extends TypeInfoFactory<T> {
  @Override
  @SuppressWarnings("unchecked") // Flink asks only for the class that this was registered for.
  public TypeInformation<T> createTypeInfo(Type type, Map<String, TypeInformation<?>> parameters) {
    return of((Class<T>) type);
  }

  public static <T> TypeInformation<T> of(Class<T> record) {
    Map<String, TypeInformation<?>> fields = new HashMap<>();
    for (RecordComponent component : record.getRecordComponents()) {
      fields.put(component.getName(), typeOf(component.getGenericType()));
    }
    return Types.POJO(record, fields);
  }

  private static TypeInformation<?> typeOf(Type type) {
    if (type instanceof ParameterizedType collection) {
      Type[] arguments = collection.getActualTypeArguments();
      return collection.getRawType().equals(List.class)
          ? Types.LIST(typeOf(arguments[0]))
          : arguments[1].equals(Double.class)
              ? FieldTypes.NUMBERS
              : Types.MAP(Types.STRING, typeOf(arguments[1]));
    }
    Class<?> plain = (Class<?>) type;
    return plain == Alert.Detail.class
        ? FieldTypes.DETAIL
        : plain.isRecord() ? of(plain) : TypeInformation.of(plain);
  }
}
